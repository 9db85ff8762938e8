/**
 * The mistakes of a thread package. A title says only what was seen or confirmed, and a hint gives
 * the rule or a question, since the code may already do whatever an instruction would ask for.
 */
import type { Check, Evidence, Recognition } from "#grading";
import type { ThreadsViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";

export const MISTAKES = {
  "id-search-does-not-wrap": {
    title: "The search for an id does not wrap round",
    hint: "After MAXTHREADS - 1 comes 0. Where does your search go from there?",
  },
  "id-search-skips-the-last": {
    title: "The search for an id skips the last one given out",
    hint: "There are MAXTHREADS candidates, and the last id given out is the final one. How many does your search try?",
  },
  "id-not-reused": {
    title: "Does not give a freed id out again",
    hint: "An exit frees an id. What does the exit change in your data, and does MyCreateThread get to see that?",
  },
  "never-refuses": {
    title: "Does not return -1 when the table is full",
    hint: "With MAXTHREADS threads live, MyCreateThread returns -1 and changes nothing. What ends your search then?",
  },
  "wrong-id": {
    title: "Gives out the wrong id",
    hint: "The id is the first free one after the last that was given out, wrapping round. A call that fails moves nothing.",
  },
  "yield-returns-nothing": {
    title: "MyYieldThread can end without a result",
    hint: "A function that runs off its end returns whatever happens to be left over. Follow a resumed thread to the end of this one.",
  },
  "yield-returns-own-id": {
    title: "A yield returns the caller's own id",
    hint: "It returns the thread that yielded back. By the time that the caller goes on, who has last written what it returns?",
  },
  "yield-returns-the-target": {
    title: "A yield returns the thread that it yielded to",
    hint: "The thread that yields back need not be the one that was yielded to. Which thread knows the answer, and when?",
  },
  "id-zero-through-longjmp": {
    title: "Reports a yield by thread 0 as one by thread 1",
    hint: "longjmp turns a value of 0 into 1. How does the yielder's id travel?",
  },
  "wrong-yield-result": {
    title: "A yield returns the wrong id",
    hint: "It returns the thread that yielded back, one's own id for a yield to oneself, and -1 for an id that is not live.",
  },
  "wrong-running-id": {
    title: "MyGetThread gives the wrong id",
    hint: "Where does the value that it returns change? Follow it through each call of the smallest failure.",
  },
  "yield-does-not-switch": {
    title: "A yield returns without running its target",
    hint: "This happens even with one new thread. Follow MyYieldThread from its start: where does it jump to, if anywhere?",
  },
  "sched-picks-the-caller": {
    title: "A sched returns to its caller while others wait",
    hint: "The caller goes to the back of the queue, and the front runs. What is in your queue at this call, and whom do you take?",
  },
  "yield-target-stays-queued": {
    title: "A yield leaves its target in the queue",
    hint: "The running thread is not in the queue. Look at yours just after a yield.",
  },
  "yielder-jumps-the-queue": {
    title: "A thread that yields runs again before those that waited",
    hint: "A thread that yields joins the back of the queue. Look at yours just after a yield.",
  },
  "wrong-queue-order": {
    title: "Runs another thread than the one that is due",
    hint: "New threads and yielders join the back of the queue, and a yield's target leaves it from wherever it stands. Look at yours after each call.",
  },
  "lone-sched": {
    title: "Fails when a lone thread calls MySchedThread",
    hint: "With nobody else in the queue, the caller simply goes on. Follow the path that your code takes then.",
  },
  "exits-in-init": {
    title: "MyInitThreads ends the process",
    hint: "No thread had been created yet. What does the test that leads to this Exit find?",
  },
  "exits-early": {
    title: "Calls Exit while a thread is live",
    hint: "The process ends only when its last thread has exited. What made your code think that it should end here?",
  },
  "reused-id-resumes": {
    title: "A reused id resumes its predecessor",
    hint: "A thread's jmp_buf is overwritten whenever it gives way. What does it hold when the id is given out again?",
  },
  "thread-0-not-reusable": {
    title: "Cannot start a new thread with the id 0",
    hint: "The id 0 is given out again once Main's thread has exited. How does its jmp_buf differ from the others' then?",
  },
  "unfilled-jmp-buf": {
    title: "Jumps to a jmp_buf that holds no whole context",
    hint: "Only setjmp fills a jmp_buf, and only a copy of all its bytes will do. Which one is this, and what last wrote to it?",
  },
  "one-stack-for-all": {
    title: "Two threads start on one stack",
    hint: "A thread starts as deep as the stack was at the setjmp that it starts from. An array of fixed size in a loop is the same array each time. How deep is each thread's setjmp?",
  },
  "stacks-too-small": {
    title: "The stacks lie too close together",
    hint: "Each thread needs STACKSIZE bytes, and the first stack is thread 0's. How much lies between these two threads' setjmps?",
  },
  "stack-not-reused": {
    title: "A reused id takes further stack",
    hint: "Every thread with one id starts at the same depth. Which setjmp does this one start from?",
  },
  "stale-loop-variable": {
    title: "Reads the counter of a loop that has ended",
    hint: "A thread starts long after the loop that made its jmp_buf, and finds the counter at its last value. What else knows which thread is starting?",
  },
  "wrong-start": {
    title: "Starts a thread with the wrong function or argument",
    hint: "A thread starts long after MyCreateThread has returned. Follow f and p from there to this call.",
  },
  "does-not-exit": {
    title: "Goes on after a thread's function returns",
    hint: "A return from f counts as a call of MyExitThread. Follow your code from its call of f.",
  },
  "exit-returns": {
    title: "MyExitThread returns to its caller",
    hint: "It never returns: the front of the queue runs, and after the last thread the process ends with Exit. Follow the path that it takes here.",
  },
};

export type MistakeId = keyof typeof MISTAKES;
export type Seen = Evidence<Operation, ThreadsViolation>;
export type Found = Recognition<MistakeId>;
export type ThreadsCheck = Check<Seen, Found>;
