/**
 * Measures the time to grade one file in an engine that has warmed up, with all processes on one
 * core.
 */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { createEngine, loadBundledGrader } from "#engine";
import { installedPath } from "#installation";
import type { Report } from "#protocol";
import { buildRelease, RELEASES } from "../test/releases/support/releases.ts";
import { run } from "../test/support/commands.ts";
import { samplePath } from "../test/support/samples.ts";
import { temporaryFolder } from "../test/support/temporary-folder.ts";
import { measureNativeJudge } from "./baseline.ts";
import {
  type Benchmark,
  type Figure,
  mean,
  ms,
  percentile,
  range,
  type Setting,
  timeEach,
} from "./benchmark.ts";
import { copiesOf, type Kernel, kernelsOf } from "./kernels.ts";

const isFullScore = (report: Report): boolean => report.score === report.maxScore;

/** How many times faster than gcc and diff the usual context switch is meant to be graded. */
const GOAL = 10;

export const correctKernel: Benchmark = async (setting) => {
  const { usual, figures } = await besideRelease(setting, "local-flag.ts", 100);
  const besideGcc: Figure = {
    what: "local-flag.ts again",
    measured: `${(setting.baselineMs / usual).toFixed(1)} times faster`,
    baseline: `gcc and diff, ${ms(setting.baselineMs)}`,
    target: `${GOAL} times faster`,
    holds: usual * GOAL <= setting.baselineMs,
  };
  return [...figures, besideGcc];
};

export const cKernel: Benchmark = async (setting) =>
  (await besideRelease(setting, "old-style-definition.c", 20)).figures;

/**
 * Compares today's `umix grade` with the first release's, on `sample` and then on all of that
 * release's right samples. A few of those kernels hold a counter, and so get the slow runs of
 * 70,000 switches.
 */
async function besideRelease(
  setting: Setting,
  sample: string,
  count: number,
): Promise<{ usual: number; figures: Figure[] }> {
  const release = await buildRelease(RELEASES[0]);
  const releasedSamples = join(release, "fixtures/kernels");
  const samples = readdirSync(join(releasedSamples, "correct")).filter(
    (name) => extname(name) === extname(sample),
  );
  setting.started.defer(pinToOneCore());
  const usual = await compare(copiesOf(`pa1/correct/${sample}`), release, {
    few: setting.scaled(count / 5),
    more: setting.scaled(count),
  });
  // Each run takes every sample equally often, since a few are many times slower than the rest.
  const rounds = { few: samples.length, more: samples.length };
  const all = await compare(
    kernelsOf("correct", extname(sample), releasedSamples),
    release,
    rounds,
  );
  const figureOf = (what: string, { released, today }: Times): Figure => ({
    what,
    measured: ms(today),
    baseline: `the release, ${ms(released)}`,
    target: "no slower than the release",
    holds: today <= released,
  });
  return {
    usual: usual.today,
    figures: [figureOf(sample, usual), figureOf("The mean of the right samples", all)],
  };
}

/** The milliseconds that the release and today's code take to grade one file. */
interface Times {
  released: number;
  today: number;
}

/** Times `umix grade` of the release and of today, in turns. */
export async function compare(
  next: () => Kernel,
  release: string,
  { few, more }: { few: number; more: number },
): Promise<Times> {
  async function timeFiles(root: string, files: number): Promise<number> {
    const cwd = temporaryFolder();
    const names = range(files).map((n) => {
      const { name, bytes } = next();
      writeFileSync(join(cwd, `${n}-${name}`), bytes);
      return `${n}-${name}`;
    });
    const began = performance.now();
    const { stdout } = await run("umix", ["grade", ...names, "--jobs=1", "--json"], { root, cwd });
    const lines = stdout.trim().split("\n");
    assert.equal(lines.filter((line) => /"score":100,"maxScore":100/.test(line)).length, files);
    return performance.now() - began;
  }
  /**
   * Subtracts the time for few files from the time for more, which cancels the time to start and
   * warm up.
   */
  async function timeOne(root: string): Promise<number> {
    return ((await timeFiles(root, few + more)) - (await timeFiles(root, few))) / more;
  }

  const before: number[] = [];
  const now: number[] = [];
  for (let round = 0; round < 3; round++) {
    before.push(await timeOne(release));
    now.push(await timeOne(installedPath()));
  }
  return { released: percentile(before, 50), today: percentile(now, 50) };
}

export const wrongKernel: Benchmark = async (setting) => {
  const isDiagnosed = (report: Report): boolean => report.diagnosis !== null;
  const times = await timeGrading(setting, 150, kernelsOf("wrong"), isDiagnosed);
  return [
    {
      what: "A wrong kernel, shrunk and diagnosed",
      measured: `${ms(mean(times))} on average, median ${ms(percentile(times, 50))}`,
      baseline: `gcc and diff, ${ms(setting.baselineMs)}`,
      target: "3 times faster",
      holds: mean(times) <= setting.baselineMs / 3,
    },
  ];
};

/** A right sample of each later assignment, in C. All but the threads have one in TypeScript too. */
const LATER_SAMPLES = [
  "pa2/correct/stride.c",
  "pa3/correct/ring-per-semaphore.c",
  "pa3-road/correct/dispatcher-lets-cars-in.c",
  "pa4/correct/growing-array-loop.c",
];
const SLOW_SAMPLE = "pa2/slow/checks-every-pair.ts";
const RACE_SAMPLE = "pa3-road/wrong/counts-outside-the-lock.c";

export const laterKinds: Benchmark = async (setting) => {
  const figures: Figure[] = [];
  const total = { ours: 0, native: 0 };
  for (const sample of LATER_SAMPLES) {
    const inC = await timeSample(setting, sample, 5);
    const native = timeNativeJudge(sample);
    total.ours += inC;
    total.native += native;
    figures.push(besideNative(sample, inC, native, 0.6));
    const twin = sample.replace(/c$/, "ts");
    if (!existsSync(samplePath(twin))) continue;
    const inTypeScript = await timeSample(setting, twin, 5);
    figures.push({
      what: twin,
      measured: ms(inTypeScript),
      baseline: `the same in C, ${ms(inC)}`,
      target: "no slower than in C",
      holds: inTypeScript <= inC,
    });
  }
  figures.push(besideNative("The four in C together", total.ours, total.native, 1));

  const slow = await timeSample(setting, SLOW_SAMPLE, 2);
  const race = await timeSample(setting, RACE_SAMPLE, 3);
  return [
    ...figures,
    {
      what: SLOW_SAMPLE,
      measured: ms(slow),
      baseline: `without its checks, ${figures[1]?.measured}`,
      target: "within 3 s",
      holds: slow <= 3000,
    },
    {
      what: `${RACE_SAMPLE}, shrunk and diagnosed`,
      measured: ms(race),
      baseline: `the native judge, ${ms(timeNativeJudge(RACE_SAMPLE))}`,
      target: "within 5 s",
      holds: race <= 5000,
    },
  ];
};

function besideNative(what: string, ours: number, native: number, leastRate: number): Figure {
  return {
    what,
    measured: `${ms(ours)}, which is ${(native / ours).toFixed(2)} times the native rate`,
    baseline: `the native judge, ${ms(native)}`,
    target: `${leastRate} times its rate`,
    holds: native / ours >= leastRate,
  };
}

/** A sample's folder is named after its grader, except for the slow ones. */
function graderOf(sample: string): string {
  return sample.slice(0, sample.indexOf("/"));
}

/** Returns the median time of `count` gradings. */
async function timeSample(setting: Setting, sample: string, count: number): Promise<number> {
  await using started = new AsyncDisposableStack();
  const isRight = (report: Report): boolean => isFullScore(report) !== sample.includes("/wrong/");
  const next = copiesOf(sample);
  const times = await timeGrading({ ...setting, started }, count, next, isRight, graderOf(sample));
  return percentile(times, 50);
}

function timeNativeJudge(sample: string): number {
  using started = new DisposableStack();
  started.defer(pinToOneCore());
  const path = samplePath(sample);
  return percentile(
    range(3).map(() => measureNativeJudge(graderOf(sample), path)),
    50,
  );
}

async function timeGrading(
  { scaled, started }: Setting,
  count: number,
  nextKernel: () => Kernel,
  isRight: (report: Report) => boolean,
  graderName?: string,
): Promise<number[]> {
  started.defer(pinToOneCore());
  const engine = createEngine({ processes: 1 });
  started.defer(() => engine.close());
  const grader = await loadBundledGrader(graderName);
  async function gradeNext(): Promise<void> {
    const { name, bytes } = nextKernel();
    const report = await engine.grade({ grader, fileName: name, bytes, seed: "bench" });
    assert(isRight(report), `The wrong verdict for:\n${bytes.toString()}`);
  }
  await timeEach(scaled(count / 5), gradeNext);
  return timeEach(scaled(count), gradeNext);
}

/**
 * Pins this process, and the processes that it starts from now on, to one core. Returns a function
 * that unpins this process.
 */
export function pinToOneCore(): () => void {
  const taskset = (...cores: string[]): string =>
    execFileSync("taskset", ["-acp", ...cores, String(process.pid)], { encoding: "utf8" });
  const cores = /: (\S+)/.exec(taskset())?.[1] ?? "0";
  taskset(String(Number.parseInt(cores)));
  return () => void taskset(cores);
}
