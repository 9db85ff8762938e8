/**
 * Writes a script, which is a bare list of system calls, out as a program that a student can read
 * and run.
 */
import { ProgramWriter, type RoutineSource, type WrittenProgram } from "#grading";
import { eventsOf, traceLength, type Language, type Trace } from "#umix";
import { spawnRoutine } from "../../../spawn-routine.ts";

const YIELD_AND_PRINT: RoutineSource = {
  typescript: `function yieldTo(pid: number): void {
  const from = Yield(pid);
  Printf("process %d resumes, and its Yield returns %d\\n", Getpid(), from);
}`,
  c: `void yieldTo(int pid) {
  int from = Yield(pid);
  Printf("process %d resumes, and its Yield returns %d\\n", Getpid(), from);
}`,
};

const SPAWN = spawnRoutine(['Printf("process %d starts\\n", Getpid());']);

/**
 * A program with more events than this prints nothing at its yields, because that printing would
 * exceed the output limit.
 */
const MAX_EVENTS_FOR_PRINTING_YIELDS = 10_000;

/**
 * Returns a program that makes the forks and yields in `expected`, which is a script's trace under
 * Umix's built-in context switch.
 */
export function programSource(
  expected: Trace,
  language: Language,
  comment: readonly string[],
): WrittenProgram {
  const writer = new ProgramWriter();
  const yieldCall = traceLength(expected) > MAX_EVENTS_FOR_PRINTING_YIELDS ? "Yield" : "yieldTo";
  let forks = false;
  let yields = false;
  for (const event of eventsOf(expected)) {
    if (event.kind === "yield") writer.add(event.pid, `${yieldCall}(${event.target});`);
    if (event.kind === "fork") writer.fork(event.pid, event.child);
    forks ||= event.kind === "fork";
    yields ||= event.kind === "yield";
  }
  const printsYields = yields && yieldCall === "yieldTo";
  const imports = [
    ...(forks ? ["Exit", "Fork"] : []),
    ...(forks || printsYields ? ["Getpid", "Printf"] : []),
    ...(yields ? ["Yield"] : []),
  ];
  const routines = [...(forks ? [SPAWN] : []), ...(printsYields ? [YIELD_AND_PRINT] : [])];
  return writer.write(language, { comment, imports, routines });
}
