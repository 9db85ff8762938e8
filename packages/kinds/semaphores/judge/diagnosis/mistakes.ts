/**
 * The mistakes of semaphores. A title says only what was seen or confirmed, and a hint gives the
 * rule or a question, since the code may already do whatever an instruction would ask for.
 */
import type { Check, Evidence, Recognition } from "#grading";
import type { SemaphoresViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";

export const MISTAKES = {
  "bad-ids": {
    title: "Gives out the wrong ids",
    hint: "MySeminit gives each id from 0 to MAXSEMS - 1 once, and then -1. What in your data tells which are in use?",
  },
  "never-blocks": {
    title: "Does not block when there is nothing to take",
    hint: "A Wait on a semaphore that is at 0 has to reach Block. Follow that value from MySeminit through MyWait.",
  },
  "always-blocks": {
    title: "Blocks although the semaphore has a value",
    hint: "A semaphore that starts at n lets n Waits through. Follow that number from MySeminit to the test in MyWait.",
  },
  "value-capped": {
    title: "Forgets a Signal that finds nobody waiting",
    hint: "These semaphores count, so each such Signal lets one later Wait through. What is the value after each call?",
  },
  "never-wakes": {
    title: "Does not wake a lone waiter",
    hint: "Follow the path that MySignal takes when exactly one process waits. What does it test, and what does it find?",
  },
  "blocks-before-queueing": {
    title: "Blocks before it has noted who waits",
    hint: "Block does not return until the process is woken, so MySignal can find only what was stored before that call.",
  },
  "reads-another-slot": {
    title: "Looks for the waiter in another slot than it was put in",
    hint: "What is each of the two indexes at the moment when it is used, and when does it move?",
  },
  "wakes-with-nobody-waiting": {
    title: "Calls Unblock when nobody has ever blocked",
    hint: "Only a blocked process can be woken. What makes your code think that someone waits here?",
  },
  "index-never-wraps": {
    title: "A queue's index runs off its end",
    hint: "A queue is used again and again. What becomes of this index once the last entry has been used?",
  },
  "small-table": {
    title: "Works only for the lower semaphores",
    hint: "There are MAXSEMS semaphores, and MAXPROCS processes. Which of the two does each array and loop need?",
  },
  "queue-too-short": {
    title: "Has room for too few waiters",
    hint: "All processes but one can wait on the same semaphore at once. How many does your queue hold?",
  },
  "mixes-up-semaphores": {
    title: "Lets one semaphore disturb another",
    hint: "Calls on one semaphore have no effect on any other. Which of your data do the two have in common?",
  },
  "stale-queue": {
    title: "Takes a process that it has woken for a waiter",
    hint: "The pid is still in your data. What tells MySignal whether anyone waits, and which entry is next?",
  },
  overtaken: {
    title: "Goes wrong when a woken process does not run at once",
    hint: "Unblock only makes a process ready, and others may call Wait and Signal before it runs. What do they find, and what does it assume when it goes on?",
  },
  "blocks-in-the-wrong-place": {
    title: "Blocks in the wrong place",
    hint: "Only MyWait may call Block, and only for the running process.",
  },
  "wake-order": {
    title: "Wakes waiters out of order",
    hint: "In this course the process that has waited longest is woken first.",
  },
  "loses-a-waiter": {
    title: "Leaves a process blocked that should go on",
    hint: "Follow the value, and this process's place in your queue, through each call of the smallest failure.",
  },
  "lets-too-many-through": {
    title: "Lets too many Waits return",
    hint: "Follow the value, and whom each Signal wakes, through each call of the smallest failure.",
  },
  "unblocks-nobody": {
    title: "Calls Unblock for a process that is not blocked",
    hint: "Where did this value come from? Follow your queue through each call of the smallest failure.",
  },
};

export type MistakeId = keyof typeof MISTAKES;
export type Seen = Evidence<Operation, SemaphoresViolation>;
export type Found = Recognition<MistakeId>;
export type SemaphoresCheck = Check<Seen, Found>;
