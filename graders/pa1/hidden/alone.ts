// The only process yields to itself, as the very first switch and again.
import { Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  for (let turn = 0; turn < 3; turn++) Printf("resumed by %d\n", Yield(Getpid()));
}
