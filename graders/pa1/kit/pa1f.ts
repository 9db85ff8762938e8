// Exercise F: your own context switch
//
// This is the exercise that you turn in. Your work goes in mykernel1.ts; the program below, which
// is exercise E's, is only a first test of it.
//
// So far you have written programs, which ask the kernel for things. Now you write a piece of the
// kernel. Each time a process yields or exits, Umix calls MySwitchContext(p) to get process p
// running. At present that just calls SwitchContext, the switch that is built in. Remove that call
// and do the job yourself, with these three functions:
//
//   GetCurProc()        returns the pid of the process that is running
//   SaveContext(p)      records where process p is, which must be the one that is running
//   RestoreContext(p)   makes p the running process, and continues where p was last saved
//
// A context is what the processor's registers hold, above all the stack pointer and the program
// counter. Umix keeps one for each pid. It says where a process is. It is not a copy of any memory.
//
// RestoreContext never returns, because the processor is somewhere else afterwards: at the end of
// the SaveContext that p once called. So SaveContext is called once and RETURNS TWICE, first
// straight away, and again whenever that context is restored. It has no result either time. Your
// code must work out for itself which return this is, since only one should lead to RestoreContext.
//
// MySwitchContext must also return the right value, which becomes the result of Yield: the pid of
// the process that ran just before this one resumed. This is the harder half.
//
// Both halves come down to where a variable lives:
//
//   A local, declared inside a function, is on the stack of the process that called the function.
//   Each process has its own, and it keeps its value while the process is paused.
//
//   A module-level variable, declared outside any function, exists once and is shared by all
//   processes in the kernel. C calls such a variable static, and so does `umix run --trace`.
//
// Give each variable the smallest scope that works. A real kernel has many authors, and whatever is
// shared, any of them can break.
//
// Make no system calls (Getpid, Yield and so on) in the kernel: they are how a process gets into
// the kernel, and you are there already. README.md has the other rules.
//
// Run it:   umix run pa1f.ts --kernel mykernel1.ts
// See it:   umix run pa1f.ts --kernel mykernel1.ts --trace
// Test it:  umix test
//
// Your kernel is right if no program can tell it from the built-in switch. It will be graded with
// programs that you have not seen, so write more of your own.
//
// Questions
//
// 1. Why does SaveContext record the program counter last, just before it returns?
// 2. At the second return, whose stack are you on? What does GetCurProc() give, and what is `p`?
// 3. A process that has never run has never called SaveContext. Where does restoring it lead?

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
