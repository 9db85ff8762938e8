/**
 * Writes a run out as a program. Each process computes for as many ticks as it had, and then makes
 * its next event. A kernel always decides the same way, so the program has the same run.
 */
import { ProgramWriter, type Sighting } from "#grading";
import type { SchedulerViolation } from "../violation.ts";
import { policyOf, type Operation } from "../workload.ts";

const SPAWN = `function spawn(child: () => void): void {
  if (Fork() !== 0) return;
  child();
  Exit();
}

function compute(ticks: number): void {
  Delay(10 * ticks);
}`;

export function programOf(
  { run, violation, operations }: Sighting<Operation, SchedulerViolation>,
  comment: string[],
): { fileName: string; source: string; excerpt: string } {
  const writer = new ProgramWriter();
  /** For each live process, the ticks that it had at its last event. */
  const had = new Map<number, number>();
  for (const { kind, pid, value, locals } of run.kernelEvents) {
    const [before, ticks] = [had.get(pid), Number(locals[0]?.value)];
    if (kind === "fork") had.set(Number(value), 0);
    // Nobody forks the first process.
    if (before === undefined || kind === "runs") continue;
    if (ticks > before) writer.add(pid, `compute(${ticks - before});`);
    had.set(pid, ticks);
    if (kind === "request") writer.add(pid, `RequestCPUrate(${value});`);
    if (kind === "fork") writer.fork(pid, Number(value));
    if (kind === "exit") had.delete(pid);
  }
  for (const pid of had.keys()) writer.add(pid, `compute(${violation.at + 1});`);
  const policy = policyOf(operations);
  const settings = policy === "NOSCHEDPOLICY" ? [] : [`umix: policy=${policy}`];
  return {
    fileName: "smallest-failure.ts",
    ...writer.write({
      comment: [...comment, ...settings],
      imports: ["Delay", "Exit", "Fork", "RequestCPUrate"],
      ending: [SPAWN],
    }),
  };
}
