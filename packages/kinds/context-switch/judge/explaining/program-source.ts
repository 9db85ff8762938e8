/** Writes a script out as a program that a student can read and run. */
import { ProgramWriter, blockOf } from "#grading";
import { eventsOf, traceLength, type Trace } from "#umix";

const YIELD_AND_TELL = `function yieldTo(pid: number): void {
  const from = Yield(pid);
  Printf("process %d resumes, and its Yield returns %d\\n", Getpid(), from);
}`;

const SPAWN = `function spawn(child: () => void): void {
  if (Fork() !== 0) return;
  Printf("process %d starts\\n", Getpid());
  child();
  Exit();
}`;

const SHORTEST_LOOP = 4;

/** A longer program yields in silence, or it would pass the limit on output. */
const MOST_EVENTS_TOLD = 10_000;

function blockWithLoops(statements: readonly string[]): string {
  const lines: string[] = [];
  for (let start = 0, end = 0; start < statements.length; start = end) {
    while (statements[end] === statements[start]) end++;
    if (end - start < SHORTEST_LOOP) lines.push(...statements.slice(start, end));
    else lines.push(`for (let i = 0; i < ${end - start}; i++) ${statements[start]}`);
  }
  return lines.length === 0 ? "{}" : blockOf(lines);
}

/** `expected` is the script's trace under the built-in switch. */
export function programSource(
  expected: Trace,
  comment: readonly string[],
): { source: string; excerpt: string } {
  const writer = new ProgramWriter();
  const yieldCall = traceLength(expected) > MOST_EVENTS_TOLD ? "Yield" : "yieldTo";
  let [forks, yields] = [false, false];
  for (const event of eventsOf(expected)) {
    if (event.kind === "yield") writer.add(event.pid, `${yieldCall}(${event.target});`);
    if (event.kind === "fork") writer.fork(event.pid, event.child);
    forks ||= event.kind === "fork";
    yields ||= event.kind === "yield";
  }
  const tells = yields && yieldCall === "yieldTo";
  const imports = [
    ...(forks ? ["Exit", "Fork"] : []),
    ...(forks || tells ? ["Getpid", "Printf"] : []),
    ...(yields ? ["Yield"] : []),
  ];
  const ending = [...(forks ? [SPAWN] : []), ...(tells ? [YIELD_AND_TELL] : [])];
  return writer.write({ comment, imports, ending }, blockWithLoops);
}
