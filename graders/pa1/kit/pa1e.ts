// Exercise E: a ring of processes
//
// Run it:  umix run pa1e.ts
// See it:  umix run pa1e.ts --trace
//
// Four processes pass the processor round a ring, twice. Exercise F runs this same program on your
// own kernel, and you can only tell what went wrong there if you know what should happen. So stay
// here until you could write out the output by hand.
//
// Questions
//
// 1. Each process has its own copy of `newest`. What does each copy hold when passTwiceTo is
//    called? Draw the ring.
// 2. Account for the order of the lines, and for each number after "resumed by".
// 3. The ring runs 1, 4, 3, 2, yet the processes exit in the order 1, 2, 3, 4. Why?

import { Exit, Fork, Getpid, Printf, Yield } from "umix/user";

const CHILDREN = 3;

export function Main(): void {
  let newest = Getpid();

  for (let made = 0; made < CHILDREN; made++) {
    Printf("%d about to fork\n", Getpid());
    const child = Fork();
    if (child === 0) {
      Printf("%d starting\n", Getpid());
      passTwiceTo(newest);
      Exit();
    }
    Printf("%d just forked %d\n", Getpid(), child);
    newest = child;
  }

  passTwiceTo(newest);
}

function passTwiceTo(next: number): void {
  Printf("%d yielding to %d\n", Getpid(), next);
  const from = Yield(next);
  Printf("%d resumed by %d, yielding to %d\n", Getpid(), from, next);
  Yield(next);
  Printf("%d exiting\n", Getpid());
}
