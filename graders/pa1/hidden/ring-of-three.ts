// In a ring, nobody is resumed by the process that it yielded to.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  if (Fork() !== 0) Fork();
  const next = (Getpid() % 3) + 1;
  for (let lap = 1; lap <= 2; lap++) {
    Printf("%d was resumed by %d in lap %d\n", Getpid(), Yield(next), lap);
  }
}
