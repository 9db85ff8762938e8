// Two processes take turns, so each is saved and restored several times.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  const child = Fork();
  const partner = child === 0 ? 1 : child;
  for (let turn = 1; turn <= 3; turn++) {
    Printf("%d takes turn %d\n", Getpid(), turn);
    Printf("%d is back from %d\n", Getpid(), Yield(partner));
  }
}
