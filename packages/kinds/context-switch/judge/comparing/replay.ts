/**
 * Turns a written test program into a script of its system calls, which is what the student's
 * kernel then runs. The kernel cannot tell the two apart. The script is much faster, makes the same
 * calls even after a wrong return value, and keeps the program's text out of the kernel's isolate.
 * A failure is still reported in terms of the written program's events.
 */
import { traceLength, type Run } from "#umix";
import { eventsInScript, scriptOf } from "./scripts.ts";
import { scriptTest, type SwitchTest } from "./comparison.ts";

export function replayOf(program: Run): SwitchTest {
  const inScript = eventsInScript(program.trace);
  const at = (index: number): number => inScript[index] ?? traceLength(program.trace);
  return { ...scriptTest(scriptOf(program.trace)), standsFor: { expected: program, at } };
}
