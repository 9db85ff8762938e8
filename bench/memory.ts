import { readFileSync } from "node:fs";
import { descendantsOf } from "../test/service/support/processes.ts";
import { type Benchmark, type Figure, percentile } from "./benchmark.ts";
import { classKernels } from "./kernels.ts";
import { insertPastSubmissions } from "./past-submissions.ts";
import { regradeAll } from "./regrade.ts";
import { startService } from "./service.ts";

const LIMIT_MIB = 400;
const FLAT = 1.15;

export const memory: Benchmark = async (setting) => {
  const count = setting.scaled(10_000);
  const service = await startService(setting, 100);
  const { process: worker } = await service.startWorker();
  await service.warmUp();
  await insertPastSubmissions(service.db, classKernels(count));
  const samples: number[] = [];
  await regradeAll(service, 500, () => samples.push(residentMiB(worker.pid)));
  return [memoryFigure(samples, count)];
};

/** Resident memory of a process and all below it. Pages that they share count once for each. */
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

/** The first quarter of the samples is left out of the comparison: heaps are still finding their size. */
function memoryFigure(samples: number[], submissions: number): Figure {
  const quarter = (n: number): number => {
    const size = samples.length / 4;
    return percentile(samples.slice(Math.floor((n - 1) * size), Math.ceil(n * size)), 50);
  };
  const peak = Math.max(...samples);
  return {
    what: `A worker with its sandbox, over ${submissions} submissions`,
    measured: `at most ${peak.toFixed(0)} MiB, and ${quarter(4).toFixed(0)} MiB in the last quarter`,
    baseline: `${quarter(2).toFixed(0)} MiB in the second quarter`,
    target: `under ${LIMIT_MIB} MiB, and flat (within 15%)`,
    holds: peak < LIMIT_MIB && quarter(4) <= FLAT * quarter(2),
  };
}
