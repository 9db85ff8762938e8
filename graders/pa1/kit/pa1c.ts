// Exercise C: handing over the processor
//
// Run it:  umix run pa1c.ts
// See it:  umix run pa1c.ts --trace
//
// Unix has no call like this one, which lets a program decide who runs next:
//
//   Yield(p)   pauses the caller and runs process p
//
// The caller stays paused inside Yield until some process yields to it, or exits while it is the
// oldest one left. Then Yield returns, and its result is the pid of the process that ran last.
// That need not be p.
//
// Questions
//
// 1. Account for the order of the lines. At each one, which processes exist, and where is each of
//    the others paused?
// 2. Neither child calls Yield. Why does the parent run again, and why does its Yield return 2 the
//    first time and 3 the second?

import { Exit, Fork, Getpid, Printf, Yield } from "umix/user";

export function Main(): void {
  let pid = Fork();
  if (pid === 0) {
    Printf("I am the first child, my pid is %d\n", Getpid());
    Exit();
  }

  Printf("I am the parent, my pid is %d\n", Getpid());

  Printf("About to yield to child process whose pid is %d\n", pid);
  let from = Yield(pid);
  Printf("Process %d just yielded to me (the parent)\n", from);

  pid = Fork();
  if (pid === 0) {
    Printf("I am the second child, my pid is %d\n", Getpid());
    Exit();
  }

  Printf("About to yield to child process whose pid is %d\n", pid);
  from = Yield(pid);
  Printf("Process %d just yielded to me (the parent)\n", from);
}
