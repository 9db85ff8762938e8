// What one process writes, no other sees, however they are interleaved.
import { Fork, Getpid, Printf, Yield } from "umix/user";

let total = 0;

export function Main(): void {
  const seen = [0, 0];
  if (Fork() !== 0) Fork();
  const previous = ((Getpid() + 1) % 3) + 1;
  for (let turn = 0; turn < seen.length; turn++) {
    total += Getpid();
    seen[turn] = Yield(previous);
  }
  Printf("%d has %d, and saw %d and %d\n", Getpid(), total, seen[0], seen[1]);
}
