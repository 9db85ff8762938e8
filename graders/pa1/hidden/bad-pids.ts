// A refused Yield does not enter the kernel, and changes nothing for the next switch.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  const child = Fork();
  const partner = child === 0 ? 1 : child;
  for (const bad of child === 0 ? [11, 3] : [0, -1]) {
    Printf("%d got %d from a bad pid\n", Getpid(), Yield(bad));
    Printf("%d was resumed by %d\n", Getpid(), Yield(partner));
  }
}
