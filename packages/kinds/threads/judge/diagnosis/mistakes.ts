/**
 * The catalogue of a thread package's mistakes. A title states only what was observed. A hint
 * states the rule or asks a question. It gives no instruction, because the student's code may
 * already do what the instruction would say.
 */
import type { Check, Evidence, Recognition } from "#grading";
import type { ThreadsViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";

export const MISTAKES = {
  "id-search-does-not-wrap": {
    title: "The search for an id does not wrap round",
    hint: "After the id MAXTHREADS - 1, the search must continue at 0. Where does your search go from there?",
  },
  "id-search-skips-the-last": {
    title: "The search for a free id never tries the most recently allocated id",
    hint: "The search must try all MAXTHREADS ids, ending with the most recently allocated one. How many ids does your search try?",
  },
  "id-not-reused": {
    title: "Does not reuse a freed id",
    hint: "When a thread exits, its id becomes free. What does an exit change in your data, and does MyCreateThread check that same data?",
  },
  "never-refuses": {
    title: "Does not return -1 when the table is full",
    hint: "While MAXTHREADS threads are live, MyCreateThread must return -1 and change nothing. What ends your search when no id is free?",
  },
  "wrong-id": {
    title: "MyCreateThread assigns the wrong id",
    hint: "A new thread must get the first free id after the most recently allocated one, wrapping round to 0. A call that returns -1 does not change where the next search starts.",
  },
  "yield-returns-nothing": {
    title: "MyYieldThread can end without a result",
    hint: "A C function that ends without a return statement returns garbage. Follow a resumed thread to the end of MyYieldThread.",
  },
  "yield-returns-own-id": {
    title: "A yield returns the caller's own id",
    hint: "MyYieldThread must return the id of the thread that yielded to the caller. When the caller resumes, which thread last wrote the variable that you return, and what did it write?",
  },
  "yield-returns-the-target": {
    title: "A yield returns the thread that it yielded to",
    hint: "The thread that resumes the caller may not be the one that the caller yielded to. Which thread knows the correct result, and when?",
  },
  "id-zero-through-longjmp": {
    title: "A yield returns 1 when thread 0 has resumed it",
    hint: "longjmp turns a value of 0 into 1. How does the id of the yielding thread reach the thread that resumes?",
  },
  "wrong-yield-result": {
    title: "A yield returns the wrong id",
    hint: "MyYieldThread must return the id of the thread that yielded to the caller. A yield to oneself returns one's own id, and a yield to an id that is not live returns -1.",
  },
  "wrong-running-id": {
    title: "MyGetThread returns the wrong id",
    hint: "Where does your code change the variable that MyGetThread returns? Trace that variable through each call in the smallest failing program.",
  },
  "yield-does-not-switch": {
    title: "A yield returns without running its target",
    hint: "This happens even when only one thread has been created. Follow MyYieldThread from its start: where does it jump to, if anywhere?",
  },
  "sched-picks-the-caller": {
    title: "MySchedThread returns to its caller while other threads wait",
    hint: "The caller must go to the back of the queue, and the thread at the front must run. What is in your queue at this call, and which thread do you take from it?",
  },
  "yield-target-stays-queued": {
    title: "A yield leaves its target in the queue",
    hint: "The running thread must not be in the queue. Look at your queue just after a yield.",
  },
  "yielder-jumps-the-queue": {
    title: "A thread that yields runs again before those that waited",
    hint: "A thread that yields must go to the back of the queue. Look at your queue just after a yield.",
  },
  "wrong-queue-order": {
    title: "Runs the wrong thread",
    hint: "A new thread, and a thread that yields, go to the back of the queue. The target of a yield leaves the queue from wherever it is. Look at your queue after each call.",
  },
  "lone-sched": {
    title: "Fails when the only thread calls MySchedThread",
    hint: "If the queue is empty, the caller simply keeps running. Follow the path that your code takes in that case.",
  },
  "exits-in-init": {
    title: "MyInitThreads ends the process",
    hint: "Your code reached Exit before any thread had been created. Which condition leads to this Exit, and why is it true during MyInitThreads?",
  },
  "exits-early": {
    title: "Calls Exit while a thread is live",
    hint: "The process must end only when its last thread has exited. Which condition made your code call Exit here?",
  },
  "reused-id-resumes": {
    title: "A new thread continues where the old thread with its id stopped",
    hint: "A thread's jmp_buf is overwritten each time that the thread is paused. What does it hold when a new thread gets the same id?",
  },
  "thread-0-not-reusable": {
    title: "Cannot start a new thread with the id 0",
    hint: "Once the first thread has exited, a new thread can get the id 0. Does id 0 have a saved jmp_buf for a new thread to start from, as the other ids do?",
  },
  "unfilled-jmp-buf": {
    title: "Jumps to a jmp_buf that was not filled in",
    hint: "longjmp needs a jmp_buf that setjmp has filled, or a complete copy of one. Which jmp_buf do you use here, and what last wrote to it?",
  },
  "one-stack-for-all": {
    title: "Two threads start on one stack",
    hint: "A thread's stack begins where the stack pointer was at the setjmp that it starts from. Which arrays are on the stack at the setjmp of each of these two threads? An array that is declared in a loop is freed at the end of each iteration.",
  },
  "stacks-too-small": {
    title: "The stacks lie too close together",
    hint: "Each thread needs STACKSIZE bytes of stack, including thread 0. How many bytes do you reserve between the setjmp calls that these two threads start from?",
  },
  "stack-not-reused": {
    title: "A reused id gets new stack space",
    hint: "A new thread must reuse the stack of the earlier thread with its id, or the stack will run out. Which setjmp does this thread start from?",
  },
  "stale-loop-variable": {
    title: "Reads the counter of a loop that has ended",
    hint: "A thread starts long after the loop that filled its jmp_buf has ended, so the loop's counter has its final value. How else can a starting thread find its own id?",
  },
  "wrong-start": {
    title: "Starts a thread with the wrong function or argument",
    hint: "A thread starts long after MyCreateThread has returned. Follow the function f and its argument p from MyCreateThread to this call.",
  },
  "does-not-exit": {
    title: "Does not end a thread whose function returns",
    hint: "When a thread's function returns, the thread must end as if it had called MyExitThread. What does your code do after its call of that function?",
  },
  "exit-returns": {
    title: "MyExitThread returns to its caller",
    hint: "MyExitThread must never return. It runs the thread at the front of the queue, or calls Exit if no thread is left. Follow the path that it takes here.",
  },
};

export type MistakeId = keyof typeof MISTAKES;
export type FailureEvidence = Evidence<Operation, ThreadsViolation>;
export type RecognisedMistake = Recognition<MistakeId>;
export type ThreadsCheck = Check<FailureEvidence, RecognisedMistake>;
