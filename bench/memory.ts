import { readFileSync } from "node:fs";
import { descendantsOf } from "../test/service/support/processes.ts";
import { type Benchmark, type Figure, percentile } from "./benchmark.ts";
import { classKernels, copiesOf } from "./kernels.ts";
import { insertPastSubmissions } from "./past-submissions.ts";
import { regradeAll } from "./regrade.ts";
import { startService } from "./service.ts";

/** The most memory that a worker of release deaada8 used, which today's worker must not exceed. */
const LIMITS_MIB = { typescript: 362, c: 627 };
const FLAT = 1.15;

const IN_TYPESCRIPT = [
  "pa2/correct/stride.ts",
  "pa3/correct/ring-per-semaphore.ts",
  "pa3-road/correct/dispatcher-lets-cars-in.ts",
];
const IN_C = "pa4/correct/growing-array-loop.c";

export const memory: Benchmark = async (setting) => {
  const count = setting.scaled(800);
  const ofEachKind = setting.scaled(25);
  const service = await startService(setting, 100);
  const { process: worker } = await service.startWorker();
  await service.warmUp();
  await insertPastSubmissions(service.db, classKernels(count));

  async function samplesDuring(work: () => Promise<unknown>): Promise<number[]> {
    const samples: number[] = [];
    const timer = setInterval(() => samples.push(residentMiB(worker.pid)), 500);
    await work().finally(() => clearInterval(timer));
    return samples;
  }
  /**
   * Turns in files of all kinds in rotation. The kinds need different amounts of memory, so grading
   * them one kind at a time could look like a leak.
   */
  async function gradeCopies(paths: string[]): Promise<void> {
    const kinds = paths.map((path) => ({ name: path.split("/")[0] ?? "", next: copiesOf(path) }));
    for (const { name } of kinds)
      await service.admin.createAssignment({ body: { name, graderVersion: name } });
    for (const student of service.students.slice(0, ofEachKind)) {
      for (const { name, next } of kinds)
        await student.turnIn({ params: { assignment: name }, file: next() });
      await service.idle();
    }
  }
  return [
    memoryFigure(
      `${count} of pa1`,
      await samplesDuring(() => regradeAll(service, 500, () => undefined)),
      LIMITS_MIB.typescript,
    ),
    memoryFigure(
      `then ${ofEachKind} of each other kind in TypeScript`,
      await samplesDuring(() => gradeCopies(IN_TYPESCRIPT)),
      LIMITS_MIB.typescript,
    ),
    memoryFigure(
      `then ${ofEachKind} in C`,
      await samplesDuring(() => gradeCopies([IN_C])),
      LIMITS_MIB.c,
    ),
  ];
};

/**
 * Returns the resident memory of a process and its descendants. A shared page counts once for each
 * process.
 */
function residentMiB(pid: number | undefined): number {
  const pids = [pid, ...descendantsOf(pid).map((child) => child.pid)];
  return pids.reduce<number>((sum, each) => sum + residentKiB(each), 0) / 1024;
}

function residentKiB(pid: number | undefined): number {
  try {
    return Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
  } catch {
    return 0;
  }
}

/**
 * Compares the last quarter of the samples with the second, because the heaps still grow during the
 * first.
 */
function memoryFigure(submissions: string, samples: number[], limitMiB: number): Figure {
  const quarter = (n: number): number => {
    const size = samples.length / 4;
    return percentile(samples.slice(Math.floor((n - 1) * size), Math.ceil(n * size)), 50);
  };
  const peak = Math.max(...samples);
  return {
    what: `A worker with its sandbox, ${submissions}`,
    measured: `at most ${peak.toFixed(0)} MiB, and ${quarter(4).toFixed(0)} MiB in the last quarter`,
    baseline: `${quarter(2).toFixed(0)} MiB in the second quarter`,
    target: `at most ${limitMiB} MiB, and flat (within 15%)`,
    holds: peak <= limitMiB && quarter(4) <= FLAT * quarter(2),
  };
}
