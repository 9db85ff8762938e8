/**
 * Writes a failing run as a program that a student can read and run. Each process computes for as
 * many ticks as it got in the run, and then makes its next call of Fork, RequestCPUrate or Exit. A
 * kernel is deterministic, so the program fails in the same way.
 */
import { ProgramWriter, type RoutineSource, type FailingRun, type WrittenProgram } from "#grading";
import type { Language } from "#umix";
import { spawnRoutine } from "../../spawn-routine.ts";
import type { SchedulerViolation } from "../violation.ts";
import { policyOf, type Operation } from "../workload.ts";

const COMPUTE: RoutineSource = {
  typescript: "function compute(ticks: number): void {\n  Delay(10 * ticks);\n}",
  c: "void compute(int ticks) {\n  Delay(10 * ticks);\n}",
};

export function programOf(
  { run, violation, operations }: FailingRun<Operation, SchedulerViolation>,
  comment: string[],
  language: Language,
): WrittenProgram {
  const writer = new ProgramWriter();
  /** For each live process, the number of ticks that it had run for at its last event. */
  const ticksAtLastEvent = new Map<number, number>();
  for (const { kind, pid, value, locals } of run.kernelEvents) {
    const previousTicks = ticksAtLastEvent.get(pid);
    const ticks = Number(locals[0]?.value);
    if (kind === "fork") ticksAtLastEvent.set(Number(value), 0);
    // The "fork" event of process 1 is skipped, because that process has no parent to call Fork.
    if (previousTicks === undefined || kind === "runs") continue;
    if (ticks > previousTicks) writer.add(pid, `compute(${ticks - previousTicks});`);
    ticksAtLastEvent.set(pid, ticks);
    if (kind === "request") writer.add(pid, `RequestCPUrate(${value});`);
    if (kind === "fork") writer.fork(pid, Number(value));
    if (kind === "exit") ticksAtLastEvent.delete(pid);
  }
  for (const pid of ticksAtLastEvent.keys()) writer.add(pid, `compute(${violation.at + 1});`);
  const policy = policyOf(operations);
  const settings = policy === "NOSCHEDPOLICY" ? [] : [`umix: policy=${policy}`];
  return writer.write(language, {
    comment: [...comment, ...settings],
    imports: ["Delay", "Exit", "Fork", "RequestCPUrate"],
    routines: [spawnRoutine(), COMPUTE],
  });
}
