/**
 * The mistakes of a scheduler. A title says only what was seen or confirmed, and a hint gives the
 * rule or a question, since the code may already do whatever an instruction would ask for.
 */
import type { Check, Evidence, Recognition } from "#grading";
import type { SchedulerViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";

export const MISTAKES = {
  "policy-overridden": {
    title: "Replaces the policy that a test has set",
    hint: "A test sets the policy before it calls InitSched. A kernel may choose one only while GetSchedPolicy() gives NOSCHEDPOLICY.",
  },
  "timer-interval": {
    title: "The timer's interval is above 1",
    hint: "A scheduler can decide only when it is called, so it cannot share out less time than the timer's interval.",
  },
  "timer-not-set-again": {
    title: "Lets the timer stand still",
    hint: "The timer stands still until SetTimer is called, and again each time that it runs out. Which path leaves it so?",
  },
  "no-decision-at-ticks": {
    title: "Makes no decision when the timer interrupts",
    hint: "An interrupt alone changes nothing. SchedProc is asked only if HandleTimerIntr reaches DoSched, and under this policy it did not.",
  },
  "chooses-nobody": {
    title: "Chooses nobody, though a process is live",
    hint: "A result of 0 from SchedProc leaves the processor idle. Follow the path that it takes under this policy.",
  },
  "chooses-a-dead-process": {
    title: "Chooses a process that is not live",
    hint: "SchedProc must return the pid of a process that has started and not yet exited. Where did this value come from?",
  },
  "forgets-a-process": {
    title: "Never chooses one of the live processes",
    hint: "Either the process has dropped out of your data, or your search does not reach it. Look at your data after each event.",
  },
  "loses-track-of-processes": {
    title: "Refuses a process, or its exit",
    hint: "StartingProc and EndingProc return 1 when all is well. Up to MAXPROCS processes are live at once, and any number come and go.",
  },
  "no-decision-on-fork": {
    title: "Makes no decision after a fork",
    hint: "The child must run at once, but a fork causes no decision unless StartingProc reaches DoSched, and here it did not.",
  },
  "order-by-pid": {
    title: "Orders processes by pid or by table entry",
    hint: "Pids and entries are used again, so a low one can be young. What in your data tells which process was created first?",
  },
  "wrong-order": {
    title: "Runs the wrong process first",
    hint: "FIFO runs the oldest live process until it exits, and LIFO the youngest.",
  },
  "unfair-turns": {
    title: "Does not take strict turns",
    hint: "Under ROUNDROBIN each live process has one tick, and then waits until all the others have had one.",
  },
  "old-share-counted": {
    title: "Counts the caller's old share against its request",
    hint: "A request replaces the caller's last one, so only what the other processes hold stands in its way.",
  },
  "share-not-freed": {
    title: "Does not free a share on exit",
    hint: "Once a process has exited, others may reserve its share. Follow your total through EndingProc.",
  },
  "request-for-zero": {
    title: "Mishandles a request for 0",
    hint: "A request for 0 gives the share up, and returns 0. In the older editions it is refused, with -1.",
  },
  "refusal-returns-zero": {
    title: "Does not return -1 for a request that cannot be met",
    hint: "A request is refused if it is below 0, above 100, or would take the total past 100.",
  },
  "refuses-a-good-request": {
    title: "Does not return 0 for a request that can be met",
    hint: "A request is granted whenever the total stays at or below 100.",
  },
  "passes-overflow": {
    title: "A number overflows after many ticks",
    hint: "A number that only grows leaves the range of its type in the end. What would keep this one small?",
  },
  "newcomer-takes-over": {
    title: "A newcomer takes the others' ticks",
    hint: "A process that comes late seems to be owed all the ticks that it missed. Compare its numbers with the others' at that moment.",
  },
  "newcomer-starves": {
    title: "A newcomer has to wait for the others",
    hint: "A process that comes late seems to have had more than its share already. Compare its numbers with the others' at that moment.",
  },
  "earlier-ticks-count": {
    title: "Lets the ticks before a request count against it",
    hint: "A share holds from the request on. Which of your numbers still carry what happened before it?",
  },
  "restarts-at-every-event": {
    title: "Starts its round afresh at every event",
    hint: "When events come often, those late in the round never run. What does an event set back that should keep its place?",
  },
  "starves-those-without-a-share": {
    title: "Starves a process without a share",
    hint: "While less than 100% is reserved, the processes without a share split the rest, even if each gets less than 1%.",
  },
  "unequal-spare-time": {
    title: "Splits the spare time unequally",
    hint: "The processes without a share get equal parts of the ticks that are left over.",
  },
  "share-not-kept": {
    title: "Does not keep to the reserved shares",
    hint: "Each holder must get nearly its share of any 100 ticks in a row, and of the whole stretch since the last event.",
  },
};

export type MistakeId = keyof typeof MISTAKES;
export type Seen = Evidence<Operation, SchedulerViolation>;
export type Found = Recognition<MistakeId>;
export type SchedulerCheck = Check<Seen, Found>;
