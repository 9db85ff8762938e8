import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { loadBundledGrader } from "#engine";
import { UNLIMITED_LENGTH, withRecorder } from "#grading";
import { installedPath } from "#installation";
import { createSandbox } from "#sandbox";
import { findProgram } from "../test/support/programs.ts";
import { samplePath, sampleText } from "../test/support/samples.ts";
import { temporaryFolder } from "../test/support/temporary-folder.ts";
import { ms, percentile, range, time, type Benchmark, type Figure } from "./benchmark.ts";

const WORKLOAD = "proportional fork*2 request:10@1 request:20@2 request:70@3 run:1000000";
const WINDOW_STARTS = [0, 500_000, 999_000];
const ENTRIES_ON_A_PAGE = 4000;

/**
 * Times the recording of windows at several ticks. Each time includes compiling the kernel, as a
 * request to the server does. The time of the first window also includes starting the sandbox.
 */
async function windows(fileName: string): Promise<Figure> {
  const { judge, terms } = await loadBundledGrader("pa2");
  const text = sampleText(`pa2/correct/${fileName}`);
  const kernel = { name: fileName, text };
  const replay = {
    judge,
    terms,
    kernel,
    program: { workload: WORKLOAD },
    settings: {},
    allowBuiltin: false,
  };
  const sandbox = createSandbox({ processes: 1, realm: "isolate" });
  const open = async (from: number): Promise<void> => {
    const window = { from, length: UNLIMITED_LENGTH, skip: 0, mostEntries: ENTRIES_ON_A_PAGE };
    const recorded = await withRecorder(sandbox, replay, (record) => record(window));
    if (recorded.status === "rejected") throw new Error(`${fileName} was rejected`);
  };
  const first = await time(() => open(0));
  const times: number[] = [];
  for (const from of WINDOW_STARTS) times.push(await time(() => open(from)));
  await sandbox.close();
  return {
    what: `A window on a million ticks of ${fileName}, from the ticks ${WINDOW_STARTS.join(", ")}`,
    measured: times.map(ms).join(", "),
    baseline: `a new sandbox's first window, from tick 0, ${ms(first)}`,
    target: "each within 1 s",
    holds: Math.max(...times) < 1000,
  };
}

/**
 * A script for the page, which times a move in the viewer from the key press until the new layout
 * is done.
 */
const MOVE = `(async (key) => {
  const began = performance.now();
  document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  await new Promise((resolve) => setTimeout(resolve));
  document.body.offsetHeight;
  return performance.now() - began;
})`;

async function moves(count: number): Promise<Figure> {
  const page = join(temporaryFolder(), "run.html");
  const kernel = samplePath("pa2/correct/stride.ts");
  const workload = "proportional fork*9 request:10@1 run:1000";
  const args = ["run", "--workload", workload, "--kernel", kernel, "--record", page];
  execFileSync(process.execPath, [installedPath("bin/umix.js"), ...args], { stdio: "ignore" });
  await using browser = await chromium.launch({
    executablePath: findProgram("chromium", "google-chrome"),
  });
  const tab = await browser.newPage();
  await tab.goto(pathToFileURL(page).href);
  await tab.getByRole("slider").press("End");
  const times: number[] = [];
  for (const index of range(count)) {
    const key = ["ArrowLeft", "N", "S", "ArrowRight"][index % 4];
    times.push(await tab.evaluate<number>(`${MOVE}(${JSON.stringify(key)})`));
  }
  return {
    what: "A move near the end of a saved page of 20,000 entries",
    measured: `median ${ms(percentile(times, 50))}, 95th percentile ${ms(percentile(times, 95))}`,
    baseline: `the slowest, ${ms(Math.max(...times))}`,
    target: "under 50 ms",
    holds: percentile(times, 95) < 50,
  };
}

export const recording: Benchmark = async ({ scaled }) => [
  await windows("stride.ts"),
  await windows("stride.c"),
  await moves(scaled(200)),
];
