/** Grades every sample on a quiet machine and again beside busy loops, and compares the reports. */
import { spawn, type ChildProcess } from "node:child_process";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { createEngine, loadBundledGrader } from "#engine";
import { KINDS } from "#kinds";
import type { Report } from "#protocol";
import { WITH_LONG_SWITCH, WITH_MANY_DPRINTFS } from "../test/grading/large-kernels.ts";
import { sampleBytes, sampleNames } from "../test/support/samples.ts";
import { type Benchmark, range } from "./benchmark.ts";

const BUSY_LOOPS = 4;

/** Each loop ends by itself and is started again, so none outlives a benchmark that was killed. */
const BUSY_LOOP = "for (const end = Date.now() + 20_000; Date.now() < end; );";

interface Sample {
  name: string;
  grader: string;
  fileName: string;
  bytes: Buffer;
  /**
   * The score that the sample must get. Only the slow samples have one here, because no test grades
   * them in full.
   */
  score?: number;
}

/** `path` is in fixtures/samples. */
function sampleAt(path: string, grader: string): Sample {
  const bytes = sampleBytes(path);
  return { name: path, grader, fileName: basename(path), bytes };
}

function allSamples(): Sample[] {
  const usual = KINDS.flatMap(({ grader }) =>
    sampleNames(`${grader}/!(slow)/*.{ts,c}`).map((path) => sampleAt(path, grader)),
  );
  return [
    ...usual,
    { ...WITH_LONG_SWITCH, name: "a switch of 3,000 cases", grader: "pa1", score: 100 },
    { ...WITH_MANY_DPRINTFS, name: "4,000 DPrintfs", grader: "pa1", score: 100 },
    { ...sampleAt("pa2/slow/checks-every-pair.ts", "pa2"), score: 100 },
    { ...sampleAt("pa3-road/slow/large-table.ts", "pa3-road"), score: 100 },
    { ...sampleAt("pa4/slow/long-loop-in-yield.c", "pa4"), score: 97 },
  ];
}

async function gradeAll(samples: Sample[]): Promise<{ reports: Report[]; seconds: number }> {
  const engine = createEngine({ processes: 1 });
  const began = performance.now();
  try {
    const reports: Report[] = [];
    for (const { grader: name, fileName, bytes } of samples) {
      const grader = await loadBundledGrader(name);
      reports.push(await engine.grade({ grader, fileName, bytes, seed: "bench" }));
    }
    return { reports, seconds: Math.round((performance.now() - began) / 1000) };
  } finally {
    await engine.close();
  }
}

/** Returns a function that stops the loop. */
function startBusyLoop(): () => void {
  let child: ChildProcess;
  const start = (): void => {
    child = spawn(process.execPath, ["-e", BUSY_LOOP], { stdio: "ignore" }).once("exit", start);
  };
  start();
  return () => void child.off("exit", start).kill();
}

const namesOf = (samples: Sample[]): string => samples.map(({ name }) => name).join(", ") || "none";

export const underLoad: Benchmark = async ({ scaled, started }) => {
  const all = allSamples();
  const count = scaled(all.length);
  const samples = range(count).flatMap((at) => all[Math.floor((at * all.length) / count)] ?? []);

  const quiet = await gradeAll(samples);
  for (let loop = 0; loop < BUSY_LOOPS; loop++) started.defer(startBusyLoop());
  const loaded = await gradeAll(samples);

  const differing = samples.filter(
    (_, at) => !isDeepStrictEqual(quiet.reports[at], loaded.reports[at]),
  );
  const misjudged = samples.filter(
    ({ score }, at) => score !== undefined && score !== quiet.reports[at]?.score,
  );
  return [
    {
      what: `${count} samples, graded quietly and beside ${BUSY_LOOPS} busy loops`,
      measured: `reports that differ: ${namesOf(differing)}; wrong scores: ${namesOf(misjudged)}`,
      baseline: `${quiet.seconds} s quietly, and ${loaded.seconds} s under load`,
      target: "the same reports, and the right scores for the slow samples",
      holds: differing.length === 0 && misjudged.length === 0,
    },
  ];
};
