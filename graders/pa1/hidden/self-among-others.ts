// A yield to oneself returns one's own pid, not the last other one, and spoils no later switch.
import { Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  if (Fork() !== 0) Fork();
  const me = Getpid();
  for (const target of [me, (me % 3) + 1, me, me, (me % 3) + 1]) {
    Printf("%d yielded to %d, and was resumed by %d\n", me, target, Yield(target));
  }
}
