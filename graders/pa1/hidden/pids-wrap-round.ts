// Short-lived children use up all pids, which then come round again.
import { Exit, Fork, Printf, Yield } from "umix/user";

export function Main(): void {
  for (let round = 0; round < 12; round++) {
    const child = Fork();
    if (child === 0) {
      Printf("the child was resumed by %d\n", Yield(1));
      Exit();
    }
    Printf("1 was resumed by %d, then by %d\n", Yield(child), Yield(child));
  }
}
