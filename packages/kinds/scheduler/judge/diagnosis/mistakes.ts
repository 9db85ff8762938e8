/**
 * The catalogue of a scheduler's mistakes. A title states only what was observed. A hint states the
 * rule or asks a question. A hint may say where to look, but never what to change, because the
 * student's code may already do what the hint would suggest.
 */
import type { Check, Evidence, Recognition } from "#grading";
import type { SchedulerViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";

export const MISTAKES = {
  "policy-overridden": {
    title: "Replaces the policy that a test has set",
    hint: "A test sets the policy before it calls InitSched. Your kernel may set a policy only if GetSchedPolicy() returns NOSCHEDPOLICY.",
  },
  "timer-interval": {
    title: "Sets the timer to more than 1 tick",
    hint: "The running process keeps the processor until the next timer interrupt. So each turn lasts a whole timer interval, but this policy needs a new choice at every tick.",
  },
  "timer-not-set-again": {
    title: "Leaves the timer stopped",
    hint: "Each call of SetTimer causes only one interrupt, and then the timer stops. SetTimer(0) stops it at once. On the path that your code takes here, which call of SetTimer comes last, and with what value?",
  },
  "no-decision-at-ticks": {
    title: "Does not reschedule at a timer interrupt",
    hint: "A timer interrupt does not change the running process by itself. Umix calls SchedProc only if HandleTimerIntr calls DoSched. Under this policy, your HandleTimerIntr did not call DoSched.",
  },
  "chooses-nobody": {
    title: "Chooses no process, though one is ready to run",
    hint: "When SchedProc returns 0, the processor is idle. Follow the path that SchedProc takes under this policy.",
  },
  "chooses-a-dead-process": {
    title: "Chooses a process that is not live",
    hint: "SchedProc must return the pid of a process that has started and not yet exited. Where did the value that it returned come from?",
  },
  "forgets-a-process": {
    title: "Never chooses one of the live processes",
    hint: "Either the process is missing from your table or queue, or your search never reaches it. Look at your data after each fork and exit.",
  },
  "loses-track-of-processes": {
    title: "StartingProc or EndingProc reports a failure",
    hint: "StartingProc and EndingProc must return 1 for success. At most MAXPROCS processes exist at once, but any number can start and exit during a run.",
  },
  "no-decision-on-fork": {
    title: "Does not reschedule after a fork",
    hint: "Under LIFO the child must run at once. After a fork, Umix calls SchedProc only if StartingProc calls DoSched. Your StartingProc did not call DoSched.",
  },
  "order-by-pid": {
    title: "Orders processes by pid or by table entry",
    hint: "Pids and table entries are reused, so a new process can get a low one. What in your data tells you which process was created first?",
  },
  "wrong-order": {
    title: "Runs the wrong process first",
    hint: "FIFO always runs the oldest live process, and LIFO always runs the youngest.",
  },
  "unfair-turns": {
    title: "Does not take strict turns",
    hint: "Under ROUNDROBIN each live process runs for one tick, and then waits until every other process has run for one tick.",
  },
  "old-share-counted": {
    title: "Counts the caller's old share against its request",
    hint: "A new request replaces the caller's old share. So only the shares of the other processes limit what the caller may ask for.",
  },
  "share-not-freed": {
    title: "Does not free a share on exit",
    hint: "Once a process has exited, other processes may reserve its share. What happens to your total of reserved shares in EndingProc?",
  },
  "request-for-zero": {
    title: "Mishandles a request for a share of 0%",
    hint: "Read the rule for a request for 0 in README.md. Which path does MyRequestCPUrate take for it, and what share does the caller have afterwards?",
  },
  "refusal-returns-zero": {
    title: "Does not return -1 for a request that cannot be met",
    hint: "A request must be refused if it is below 0, is above 100, or would take the total of all shares past 100.",
  },
  "refuses-a-good-request": {
    title: "Does not return 0 for a request that can be met",
    hint: "A request must be granted whenever the total of all shares stays at or below 100.",
  },
  // The id refers to stride scheduling, where each process has a counter called its pass value.
  "passes-overflow": {
    title: "A number overflows after many ticks",
    hint: "A number that only grows will overflow its type in a long run. How could you keep this one small?",
  },
  "newcomer-takes-over": {
    title: "A new process takes ticks from the older ones",
    hint: "Your scheduler seems to let a new process catch up on the ticks from before it existed. Just after the fork, compare the values that you keep for it with those of the other processes.",
  },
  "newcomer-starves": {
    title: "A new process waits too long for its turn",
    hint: "Your scheduler seems to treat a new process as if it had already run too much. Just after the fork, compare the values that you keep for it with those of the other processes.",
  },
  "earlier-ticks-count": {
    title: "Ticks from before a request affect how much the process runs after it",
    hint: "A share applies from the moment of the request. Which of your variables still depend on the ticks before the request?",
  },
  "restarts-at-every-event": {
    title: "Restarts its order of turns at every fork, exit or request",
    hint: "If forks, exits and requests come often, the processes that are late in your order never get a turn. Which variables do you reset at each fork, exit or request? Does each one need to be reset?",
  },
  "starves-those-without-a-share": {
    title: "Starves a process without a share",
    hint: "While less than 100% is reserved, the processes without a share must split the rest, even if each gets less than 1%.",
  },
  "unequal-spare-time": {
    title: "Splits the spare time unequally",
    hint: "The processes without a share must get equal parts of the ticks that no process has reserved.",
  },
  "share-not-kept": {
    title: "A process gets less than its reserved share",
    hint: "A process must get nearly all of its share in every stretch of ticks, and not only on average. See the rule `share` in README.md.",
  },
};

export type MistakeId = keyof typeof MISTAKES;
export type FailureEvidence = Evidence<Operation, SchedulerViolation>;
export type SchedulerFinding = Recognition<MistakeId>;
export type SchedulerCheck = Check<FailureEvidence, SchedulerFinding>;
