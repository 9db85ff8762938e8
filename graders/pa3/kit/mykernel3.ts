// Your semaphores, and one of the two files that you turn in. README.md gives the rules.
//
// So far MyWait and MySignal only count. Make them block and wake processes, with Block, Unblock and
// GetCurProc. Nothing preempts the kernel. What it prints is debug output, which grading ignores.

import { Block, GetCurProc, MAXPROCS, MAXSEMS, Unblock } from "umix/kernel";

const values: number[] = new Array(MAXSEMS).fill(0);
let made = 0;

/** Called once, at boot. */
export function InitSem(): void {
  made = 0;
}

/** Returns the id of a new semaphore with the value v, or -1 if there are MAXSEMS already. */
export function MySeminit(v: number): number {
  if (made === MAXSEMS) return -1;
  values[made] = v;
  return made++;
}

/** Subtracts 1 from semaphore s. If there is nothing to take, it must block until there is. */
export function MyWait(s: number): void {
  values[s]--;
}

/** Adds 1 to semaphore s. It never blocks. */
export function MySignal(s: number): void {
  values[s]++;
}
