// Each child forks the next, and the youngest yields to a process that is not its parent.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  let child = 0;
  while (Getpid() < 4 && child === 0) child = Fork();
  Printf("%d was resumed by %d\n", Getpid(), Yield(child === 0 ? 2 : child));
}
