/** `npm run bench -- [NAME...] [--scale 0.1] [--redis]`. docs/performance.md has the method. */
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { measureBaseline } from "./baseline.ts";
import type { Benchmark } from "./benchmark.ts";
import { bulkChanges } from "./bulk-changes.ts";
import { burst, roadNight } from "./burst.ts";
import { causes } from "./causes.ts";
import { givingWay } from "./giving-way.ts";
import { cKernel, correctKernel, laterKinds, wrongKernel } from "./grading.ts";
import { largeCourse } from "./large-course.ts";
import { latency } from "./latency.ts";
import { memory } from "./memory.ts";
import { names } from "./names.ts";
import { practice } from "./practice.ts";
import { recording } from "./recording.ts";
import { regrade } from "./regrade.ts";
import { scaling } from "./scaling.ts";
import { schedules } from "./schedules.ts";
import { studentRun } from "./student-run.ts";
import { underLoad } from "./under-load.ts";
import { workbench } from "./workbench.ts";

const BENCHMARKS: Record<string, Benchmark> = {
  correct: correctKernel,
  wrong: wrongKernel,
  c: cKernel,
  later: laterKinds,
  causes,
  schedules,
  names,
  "student-run": studentRun,
  practice,
  recording,
  workbench,
  latency,
  burst,
  "giving-way": givingWay,
  regrade,
  "bulk-changes": bulkChanges,
  "road-night": roadNight,
  scaling,
  memory,
  "large-course": largeCourse,
  "under-load": underLoad,
};

function fraction(text: string): number {
  if (Number(text) >= 0.01 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError("Give a number from 0.01 to 1.");
}

const program = new Command("npm run bench --")
  .addArgument(new Argument("[name...]", "all, if none is named").choices(Object.keys(BENCHMARKS)))
  .option("--scale <fraction>", "do this much of the work, for a quick look", fraction, 1)
  .option("--redis", "keep the queue in Redis", false)
  .parse();
const { scale, redis } = program.opts<{ scale: number; redis: boolean }>();

const folder = mkdtempSync(join(tmpdir(), "umix-bench-"));
process.env.UMIX_TEST_FOLDER = folder;
process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
console.log(`Load ${loadavg()[0]?.toFixed(1)}; the queue is in ${redis ? "Redis" : "PostgreSQL"}`);
if (scale < 1) console.log(`At ${scale} of the full size, so the verdicts prove nothing`);
const baselineMs = measureBaseline();
console.log(`Baseline, gcc and diff on six programs: ${baselineMs} ms a kernel`);

for (const [name, benchmark] of Object.entries(BENCHMARKS)) {
  if (program.args.length > 0 && !program.args.includes(name)) continue;
  console.log(`\n${name}`);
  await using started = new AsyncDisposableStack();
  const interrupt = (): void => void started.disposeAsync().finally(() => process.exit(130));
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  const scaled = (amount: number): number => Math.ceil(amount * scale);
  for (const figure of await benchmark({ baselineMs, scaled, redis, started })) {
    console.log(`  ${figure.what}: ${figure.measured}`);
    console.log(`    beside ${figure.baseline}`);
    console.log(`    ${figure.holds ? "holds" : "MISSED"}: ${figure.target}`);
  }
  process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
}
