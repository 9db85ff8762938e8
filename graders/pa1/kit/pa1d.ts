// Exercise D: choosing the order
//
// Run it:  umix run pa1d.ts
// See it:  umix run pa1d.ts --trace
//
// Three processes print a line each: the first child (A), the second child (B) and the parent (P).
// As the program stands, the order is ABP.
//
// Questions
//
// 1. Produce each of the other five orders:
//
//      BAP    BPA    PAB    PBA    APB
//
//    You may only add calls of Yield, as many as you like and wherever you like. Everything that is
//    here now stays where it is. A child knows only the pids that its parent knew at the Fork.

import { Exit, Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  const parent = Getpid();

  const first = Fork();
  if (first === 0) {
    Printf("I am the first child, my pid is %d\n", Getpid());
    Exit();
  }

  Yield(first);

  const second = Fork();
  if (second === 0) {
    Printf("I am the second child, my pid is %d\n", Getpid());
    Exit();
  }

  Yield(second);

  Printf("I am the parent, my pid is %d\n", parent);
}
