/**
 * Builds a test from the trace of a program's run under Umix's built-in context switch. The test is
 * a script, which is the bare list of that run's system calls, and the student's kernel cannot tell
 * it from the program. The script is much faster, makes the same calls even after a wrong return
 * value, and keeps the program's text out of the kernel's sandbox. A failure is still reported in
 * terms of the original program's events.
 */
import { traceLength, type Run } from "#umix";
import { eventsInScript, scriptOf } from "./scripts.ts";
import { scriptTest, type SwitchTest } from "./comparison.ts";

export function replayOf(programRun: Run): SwitchTest {
  const scriptEventIndexes = eventsInScript(programRun.trace);
  const originalIndexOf = (index: number): number =>
    scriptEventIndexes[index] ?? traceLength(programRun.trace);
  return {
    ...scriptTest(scriptOf(programRun.trace)),
    original: { expected: programRun, at: originalIndexOf },
  };
}
