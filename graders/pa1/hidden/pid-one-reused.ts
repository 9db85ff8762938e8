// Pid 1 exits and is given out again, after which the lowest pid is not the oldest process.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  for (let made = 0; made < 9; made++) if (Fork() === 0) return relay();
}

function relay(): void {
  if (Getpid() !== 2) return;
  if (Fork() === 0) {
    Printf("the new %d was resumed by %d\n", Getpid(), Yield(2));
    Printf("the new %d was resumed by %d\n", Getpid(), Yield(3));
    return;
  }
  for (let turn = 0; turn < 2; turn++) Printf("2 was resumed by %d\n", Yield(1));
}
