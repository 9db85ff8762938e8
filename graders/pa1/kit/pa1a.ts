// Exercise A: making a process
//
// Run it:  umix run pa1a.ts        (or: make pa1a && ./pa1a)
//
// Umix is a small operating system in the style of Unix. A program asks it for things through
// system calls, whose names begin with a capital letter. Umix starts your program by calling Main
// in a new process, and gives that process the identifier, or pid, 1.
//
//   Fork()     makes a second process, the child, out of the caller, the parent
//   Getpid()   returns the caller's pid
//   Exit()     ends the caller, as returning from Main does
//   Printf()   prints at once, with C's formats: %d for an integer, %s for a string
//
// The child gets its own copy of all of the parent's memory, and so of the parent's place in the
// program. It does not start at the top of Main: it wakes up inside the call to Fork. One call thus
// returns in two processes, and only the result tells them apart. The parent gets the child's pid,
// and the child gets 0. From then on, neither sees what the other writes to a variable.
//
// In Umix the parent runs on after Fork, and the child waits. That is this scheduler's choice.
// Other systems may run either one first.
//
// Questions
//
// 1. Have the child print `pid`. Predict the number before you run it. Why does the child need
//    Getpid to learn who it is?
// 2. Take out the Exit(). Which lines are printed now, and by which process?
// 3. Print once with console.log instead of Printf, and run `umix run pa1a.ts > out.txt`. Where did
//    that line go? Only Printf is the program's output; console.log is for debugging.

import { Exit, Fork, Getpid, Printf } from "umix/user";

export function Main(): void {
  const pid = Fork();

  if (pid === 0) {
    // Only the child comes here.
    Printf("I am the child, my pid is %d\n", Getpid());
    Exit();
  }

  Printf("I am the parent, my pid is %d\n", Getpid());
  Printf("I just created a child process whose pid is %d\n", pid);
}
