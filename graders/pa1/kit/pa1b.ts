// Exercise B: two children
//
// Run it:  umix run pa1b.ts
// See it:  umix run pa1b.ts --trace
//
// The parent now forks twice. Umix never interrupts a process, so the children get their turn only
// when the parent is gone.
//
// Questions
//
// 1. Write down the five lines in the order that you expect. Then run the program, and account for
//    any difference.
// 2. When the parent exits, two processes are waiting. Which one does Umix choose, and by what rule?
// 3. Move the parent's first two Printf calls down to the mark HERE. One of them now prints the
//    wrong pid. Why? Change the program so that it names the first child again.

import { Exit, Fork, Getpid, Printf } from "umix/user";

export function Main(): void {
  let pid = Fork();
  if (pid === 0) {
    Printf("I am the first child, my pid is %d\n", Getpid());
    Exit();
  }

  Printf("I am the parent, my pid is %d\n", Getpid());
  Printf("I just created a child process whose pid is %d\n", pid);

  pid = Fork();
  if (pid === 0) {
    Printf("I am the second child, my pid is %d\n", Getpid());
    Exit();
  }

  // HERE

  Printf("I (the parent) just created a second child process whose pid is %d\n", pid);
}
