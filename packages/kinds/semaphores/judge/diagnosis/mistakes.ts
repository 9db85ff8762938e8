/**
 * The catalogue of the mistakes that students make in implementing semaphores. A title states only
 * what was observed. A hint states the rule, asks a question or says where to look. It prescribes
 * no fix, because the student's code may already do what the hint would prescribe.
 */
import type { Check, Evidence, Recognition } from "#grading";
import type { SemaphoresViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";

export const MISTAKES = {
  "bad-ids": {
    title: "MySeminit returns the wrong ids",
    hint: "MySeminit must return each id from 0 to MAXSEMS - 1 once, and after that -1. What in your data tells you which ids are in use?",
  },
  "never-blocks": {
    title: "Does not block when the semaphore's value is 0",
    hint: "A Wait on a semaphore whose value is 0 must call Block. Follow the value from MySeminit through MyWait.",
  },
  "always-blocks": {
    title: "Blocks though the semaphore's value is above 0",
    hint: "A semaphore that starts at n must let n Waits return without blocking. Follow that number from MySeminit to the condition in MyWait.",
  },
  "value-capped": {
    title: "Forgets a Signal that finds nobody waiting",
    hint: "These are counting semaphores, so every Signal that finds no waiter must let one later Wait return. What is your semaphore's value after each call?",
  },
  "never-wakes": {
    title: "Does not wake the only waiting process",
    hint: "Follow the path that MySignal takes when exactly one process waits. Which condition does it check, and what are the values at that moment?",
  },
  "blocks-before-queueing": {
    title: "Blocks before it has recorded which process waits",
    hint: "Block does not return until the process is woken. So MySignal can find only what MyWait stored before it called Block.",
  },
  "reads-another-slot": {
    title: "MyWait and MySignal use different slots of the queue",
    hint: "Compare the index at which MyWait stores with the index at which MySignal reads. Does each index change before or after it is used?",
  },
  "wakes-with-nobody-waiting": {
    title: "Calls Unblock though no process has blocked",
    hint: "Only a blocked process can be woken. Which condition makes your code think that a process waits here?",
  },
  "index-never-wraps": {
    title: "A queue's index runs off its end",
    hint: "Any number of processes can pass through one queue over time. So an index must go back to 0 after the last entry of its array. At which value does yours go back, if at all, and how many entries does the array have?",
  },
  "small-table": {
    title: "Works only for semaphores with low ids",
    hint: "There are MAXSEMS semaphores, but only MAXPROCS processes. Check which of these two limits each of your arrays and loops needs.",
  },
  "queue-too-short": {
    title: "Has room for too few waiters",
    hint: "All processes but one can wait on the same semaphore at once. How many does your queue hold?",
  },
  "mixes-up-semaphores": {
    title: "Lets one semaphore disturb another",
    hint: "Calls on one semaphore must have no effect on any other. Which of your variables do the two semaphores share?",
  },
  "stale-queue": {
    title: "Tries to wake a process that it has already woken",
    hint: "The pid stays in your data after its process is woken. How does MySignal know whether any process still waits, and which entry is next?",
  },
  overtaken: {
    title: "Fails when another process runs before the woken process does",
    hint: "Unblock only makes a process ready, so other processes may call Wait and Signal before it runs. What value do they see? What does the woken process assume when Block returns?",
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
    hint: "Follow the semaphore's value, and this process's place in your queue, through each call in the smallest failing workload.",
  },
  "lets-too-many-through": {
    title: "Lets too many Waits return",
    hint: "Follow the semaphore's value through each call in the smallest failing workload, and check which process each Signal wakes.",
  },
  "unblocks-nobody": {
    title: "Calls Unblock for a process that is not blocked",
    hint: "Where did the pid that you passed to Unblock come from? Follow your queue through each call in the smallest failing workload.",
  },
};

export type MistakeId = keyof typeof MISTAKES;
export type FailureEvidence = Evidence<Operation, SemaphoresViolation>;
export type RecognisedMistake = Recognition<MistakeId>;
export type SemaphoresCheck = Check<FailureEvidence, RecognisedMistake>;
