// Children start and resume in another order than they were made in.
import { Exit, Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  for (let made = 0; made < 3; made++) {
    if (Fork() !== 0) continue;
    Printf("%d was resumed by %d\n", Getpid(), Yield(1));
    Exit();
  }
  for (const child of [4, 2, 3, 3, 4, 2]) Printf("1 was resumed by %d\n", Yield(child));
}
