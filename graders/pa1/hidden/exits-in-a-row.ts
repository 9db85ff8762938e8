// Every process waits in Yield, and then each is resumed by the exit of the one before.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  for (let made = 0; made < 3 && Fork() !== 0; made++);
  Printf("%d was resumed by %d\n", Getpid(), Yield((Getpid() % 4) + 1));
}
