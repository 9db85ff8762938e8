// Fork fails while the table is full, and works again once a process has left.
import { Exit, Fork, Getpid, Printf, Yield } from "umix/user";

function spawn(): number {
  const child = Fork();
  if (child !== 0) return child;
  Printf("%d was resumed by %d\n", Getpid(), Yield(1));
  return Exit();
}

export function Main(): void {
  for (let tried = 0; tried < 10; tried++) Printf("Fork gave %d\n", spawn());
  for (const pid of [10, 5, 10]) Printf("1 was resumed by %d\n", Yield(pid));
  Printf("Fork gave %d\n", spawn());
  Printf("1 was resumed by %d\n", Yield(10));
}
