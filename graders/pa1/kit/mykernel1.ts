// Your kernel, and the only file that you turn in. pa1f.ts explains the task.
//
// To debug, import DPrintf or use console.log. Grading ignores both, but not Printf.

import { GetCurProc, RestoreContext, SaveContext, SwitchContext } from "umix/kernel";

/**
 * Switches from the running process to process p.
 * Returns the pid of the process that ran just before the caller resumed.
 */
export function MySwitchContext(p: number): number {
  // Replace this line with your own switch. A kernel that still calls SwitchContext scores zero.
  return SwitchContext(p);
}
