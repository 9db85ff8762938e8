// An exit goes to the oldest process, not to the one that yielded, and Yield names who exited.
import { Exit, Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  if (Fork() === 0) {
    Printf("2 was resumed by %d\n", Yield(3));
    Exit();
  }
  if (Fork() === 0) {
    Printf("%d exits\n", Getpid());
    Exit(7);
  }
  Printf("1 was resumed by %d\n", Yield(2));
}
