// Your scheduler, and the only file that you turn in. README.md gives the rules.
//
// It has a table of processes and the policy ARBITRARY. Add the other four.
// What it prints is debug output, which grading ignores.

import {
  ARBITRARY,
  DoSched,
  GetSchedPolicy,
  MAXPROCS,
  NOSCHEDPOLICY,
  SetSchedPolicy,
  SetTimer,
} from "umix/kernel";

/** The ticks from one timer interrupt to the next. */
const TIMERINTERVAL = 100_000;

/** Each slot holds a live process's pid, or 0. */
const slots: number[] = new Array(MAXPROCS).fill(0);

/** Called once, before anything else. */
export function InitSched(): void {
  // A test sets the policy beforehand, so keep this condition.
  if (GetSchedPolicy() === NOSCHEDPOLICY) SetSchedPolicy(ARBITRARY);
  SetTimer(TIMERINTERVAL);
}

/** Process p has been created. Returns 1, or 0 if there is no room for it. */
export function StartingProc(p: number): number {
  for (let i = 0; i < MAXPROCS; i++) {
    if (slots[i] === 0) {
      slots[i] = p;
      return 1;
    }
  }
  return 0;
}

/** Process p, which is running, exits. Returns 1, or 0 if there is no such process. */
export function EndingProc(p: number): number {
  for (let i = 0; i < MAXPROCS; i++) {
    if (slots[i] === p) {
      slots[i] = 0;
      return 1;
    }
  }
  return 0;
}

/** Returns the pid that is to run, or 0 for none. Called at boot, after an exit, and after DoSched. */
export function SchedProc(): number {
  switch (GetSchedPolicy()) {
    case ARBITRARY:
      for (let i = 0; i < MAXPROCS; i++) {
        if (slots[i] !== 0) return slots[i];
      }
      break;
    // Add FIFO, LIFO, ROUNDROBIN and PROPORTIONAL.
  }
  return 0;
}

/** The timer has run out, and stays stopped until SetTimer is called again. */
export function HandleTimerIntr(): void {
  SetTimer(TIMERINTERVAL);
  // Under which policies should this call DoSched?
}

/** Process p asks for n percent of the processor. Returns 0, or -1 to refuse. */
export function MyRequestCPUrate(p: number, n: number): number {
  return 0;
}
