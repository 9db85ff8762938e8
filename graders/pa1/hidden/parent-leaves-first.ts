// The children go on switching after pid 1 has returned from Main.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  if (Fork() !== 0 && Fork() !== 0) {
    Printf("1 leaves\n");
    return;
  }
  const sibling = Getpid() === 2 ? 3 : 2;
  for (let turn = 0; turn < 2; turn++) Printf("%d was resumed by %d\n", Getpid(), Yield(sibling));
}
