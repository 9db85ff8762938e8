// umix: policy=FIFO

import { Delay, Exit, Fork, Getpid, Gettime, Printf } from "umix/user";

function finish(): void {
  Printf("process %d finishes at %d ms\n", Getpid(), Gettime());
  Exit();
}

export function Main(): void {
  for (let job = 0; job < 3; job++) {
    if (Fork() === 0) {
      Delay(100);
      finish();
    }
    Delay(30);
  }
  finish();
}
