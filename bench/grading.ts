/** One kernel at a time through the engine, warm, with every process held to one core. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { bundledGraderFolder, createEngine, loadGrader, readGraderFolder } from "#engine";
import type { Report } from "#protocol";
import {
  type Benchmark,
  type Figure,
  mean,
  ms,
  percentile,
  type Setting,
  timeEach,
} from "./benchmark.ts";
import { type Kernel, kernelsOf } from "./kernels.ts";

const isFullScore = (report: Report): boolean => report.score === report.maxScore;

export const correctKernel: Benchmark = async (setting) => {
  const times = await timeGrading(setting, 300, kernelsOf("correct"), isFullScore);
  const target = "10 times faster";
  return [figure("A correct kernel", times, setting, target, setting.baselineMs / 10)];
};

export const wrongKernel: Benchmark = async (setting) => {
  const isDiagnosed = (report: Report): boolean => report.diagnosis !== null;
  const times = await timeGrading(setting, 150, kernelsOf("wrong"), isDiagnosed);
  const what = "A wrong kernel, shrunk and diagnosed";
  return [figure(what, times, setting, "3 times faster", setting.baselineMs / 3)];
};

export const cKernel: Benchmark = async (setting) => {
  const times = await timeGrading(setting, 40, kernelsOf("correct", ".c"), isFullScore);
  return [figure("A correct kernel in C", times, setting, "under 1 s", 1_000)];
};

function figure(
  what: string,
  times: number[],
  { baselineMs }: Setting,
  target: string,
  limitMs: number,
): Figure {
  return {
    what,
    measured: `${ms(mean(times))} on average, median ${ms(percentile(times, 50))}`,
    baseline: `gcc and diff, ${ms(baselineMs)}: ${(baselineMs / mean(times)).toFixed(1)} times as long`,
    target,
    holds: mean(times) <= limitMs,
  };
}

async function timeGrading(
  { scaled, started }: Setting,
  count: number,
  nextKernel: () => Kernel,
  isRight: (report: Report) => boolean,
): Promise<number[]> {
  started.defer(holdToOneCore());
  const engine = createEngine({ processes: 1 });
  started.defer(() => engine.close());
  const grader = loadGrader(await readGraderFolder(bundledGraderFolder()));
  async function gradeNext(): Promise<void> {
    const { name, bytes } = nextKernel();
    const report = await engine.grade({ grader, fileName: name, bytes, seed: "bench" });
    assert(isRight(report), `The wrong verdict for:\n${bytes.toString()}`);
  }
  await timeEach(scaled(count / 5), gradeNext);
  return timeEach(scaled(count), gradeNext);
}

/** Processes started from now on inherit it. Returns the way back. */
function holdToOneCore(): () => void {
  const taskset = (...cores: string[]): string =>
    execFileSync("taskset", ["-acp", ...cores, String(process.pid)], { encoding: "utf8" });
  const cores = /: (\S+)/.exec(taskset())?.[1] ?? "0";
  taskset(String(Number.parseInt(cores)));
  return () => void taskset(cores);
}
