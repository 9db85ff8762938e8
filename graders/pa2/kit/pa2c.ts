// umix: policy=PROPORTIONAL

import { Exit, Fork, Printf, RequestCPUrate, SlowPrintf } from "umix/user";

function work(letter: string, percent: number): void {
  if (RequestCPUrate(percent) !== 0) Printf("[%s is refused]", letter);
  for (let i = 0; i < 24; i++) SlowPrintf(5, "%s", letter);
  Exit();
}

export function Main(): void {
  if (Fork() === 0) work("B", 30);
  if (Fork() === 0) work("C", 10);
  work("A", 60);
}
