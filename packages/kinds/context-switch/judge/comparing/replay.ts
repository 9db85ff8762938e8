/**
 * A kernel cannot tell a program from the script of its calls. The script runs much faster, does
 * not change course on a wrong return value, and keeps the program's text out of the kernel's
 * isolate. So a written test is put to a kernel as its script, and a fault is told in the
 * program's own events.
 */
import { traceLength, type Run } from "#umix";
import { eventsInScript, scriptOf } from "./scripts.ts";
import { scriptTest, type Test } from "./comparison.ts";

export function replayOf(program: Run): Test {
  const inScript = eventsInScript(program.trace);
  const at = (index: number): number => inScript[index] ?? traceLength(program.trace);
  return { ...scriptTest(scriptOf(program.trace)), standsFor: { expected: program, at } };
}
