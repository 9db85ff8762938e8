// Every pid from 1 to MAXPROCS is saved, restored and returned.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  for (let made = 0; made < 9 && Fork() !== 0; made++);
  const next = (Getpid() % 10) + 1;
  for (let lap = 0; lap < 2; lap++) Printf("%d was resumed by %d\n", Getpid(), Yield(next));
}
