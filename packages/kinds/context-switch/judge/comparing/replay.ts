/**
 * Turns a test program's source into a script, which is the bare list of its system calls. The
 * student's kernel is run with that script, and cannot tell it from the program. The script is much
 * faster, makes the same calls even after a wrong return value, and keeps the program's text out of
 * the kernel's sandbox. A failure is still reported in terms of the original program's events.
 */
import { traceLength, type Run } from "#umix";
import { eventsInScript, scriptOf } from "./scripts.ts";
import { scriptTest, type SwitchTest } from "./comparison.ts";

export function replayOf(program: Run): SwitchTest {
  const inScript = eventsInScript(program.trace);
  const at = (index: number): number => inScript[index] ?? traceLength(program.trace);
  return { ...scriptTest(scriptOf(program.trace)), standsFor: { expected: program, at } };
}
