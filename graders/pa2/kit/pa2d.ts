// umix: policy=PROPORTIONAL

import { Delay, Exit, Fork, RequestCPUrate, SlowPrintf } from "umix/user";

function work(letter: string, times: number): void {
  for (let i = 0; i < times; i++) SlowPrintf(5, "%s", letter);
  Exit();
}

export function Main(): void {
  RequestCPUrate(50);
  Delay(20_000);
  if (Fork() === 0) work("x", 12);
  if (Fork() === 0) work("y", 12);
  work("A", 24);
}
