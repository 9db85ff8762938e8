// A pid is bad as soon as its process has exited.
import { Exit, Fork, Printf, Yield } from "umix/user";

export function Main(): void {
  for (let round = 0; round < 2; round++) {
    const child = Fork();
    if (child === 0) Exit();
    Printf("alive: %d\n", Yield(child));
    Printf("dead: %d\n", Yield(child));
  }
}
