/**
 * Measures, in Chromium, how much the workbench downloads and how soon a verdict follows a key
 * press.
 */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { kitOf, loadBundledGrader } from "#engine";
import { installedPath } from "#installation";
import { DEFAULT_KIND, kindOfBundledGrader, languagesOf } from "#kinds";
import { filesInLanguage } from "#student";
import { fileNameIn, languageOf, type Kind } from "#umix";
import { run } from "../test/support/commands.ts";
import { findProgram } from "../test/support/programs.ts";
import { sampleText } from "../test/support/samples.ts";
import { temporaryFolder } from "../test/support/temporary-folder.ts";
import { ms, percentile, range, timeEach, type Benchmark, type Figure } from "./benchmark.ts";
import { startService } from "./service.ts";

const MAX_KILOBYTES = 500;
const MAX_MS_FOR_A_SWITCH = 300;

const CONTEXT_SWITCH = "pa1/correct/local-flag.ts";
const LATER_SAMPLES = [
  "pa2/correct/stride.ts",
  "pa2/correct/stride.c",
  "pa3/correct/ring-per-semaphore.ts",
  "pa3/correct/ring-per-semaphore.c",
  "pa3-road/correct/dispatcher-lets-cars-in.ts",
  "pa3-road/correct/dispatcher-lets-cars-in.c",
  "pa4/correct/recursion-and-linked-queue.c",
];

/**
 * A script for the page, which sums the bytes, headers included, that were downloaded before the
 * editor appeared.
 */
const COUNT_BYTES = `window.bytesToEditor = new Promise(function look(resolve) {
  const hasEditor = [...document.querySelectorAll("*")].some((element) =>
    element.shadowRoot?.querySelector(".cm-content"));
  if (!hasEditor) return requestAnimationFrame(() => look(resolve));
  resolve(performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0));
});`;

/**
 * A script for the page, which measures the time from the next key press until the new verdict is
 * shown.
 */
const TIME_NEXT_KEY = `void (window.nextVerdict = new Promise((resolve) => {
  const bar = document.querySelector("[data-verdict]");
  let pressedAt;
  addEventListener("keydown", (event) => (pressedAt = event.timeStamp), { capture: true, once: true });
  const observer = new MutationObserver(() => {
    if (bar.dataset.verdict === "testing") return;
    observer.disconnect();
    resolve({ verdict: bar.dataset.verdict, time: performance.now() - pressedAt });
  });
  observer.observe(bar, { attributeFilter: ["data-verdict"] });
}))`;

function kindOf(sample: string): Kind {
  return kindOfBundledGrader(sample.split("/")[0]) ?? DEFAULT_KIND;
}

function textOf(sample: string): string {
  return sampleText(sample);
}

/** Pastes the sample, and then times keys that add to a comment at its end. Returns the median. */
async function timeVerdict(page: Page, url: string, sample: string, keys: number): Promise<number> {
  const kind = kindOf(sample);
  await page.goto(`${url}/assignments/${kind.grader}/workbench`);
  const editor = page.locator(".cm-content");
  await editor.waitFor();
  if (languagesOf(kind).length > 1)
    await page.getByLabel("Language", { exact: true }).selectOption(languageOf(sample));
  await editor.press("ControlOrMeta+a");
  await page.keyboard.insertText(`${textOf(sample)}// `);
  await page.locator("[data-verdict=passed]").waitFor({ timeout: 120_000 });

  const times: number[] = [];
  for (const index of range(keys)) {
    await page.evaluate(TIME_NEXT_KEY);
    await page.keyboard.press(String(index % 10));
    const { verdict, time } = await page.evaluate<{ verdict: string; time: number }>("nextVerdict");
    assert.equal(verdict, "passed", sample);
    times.push(time);
  }
  return percentile(times, 50);
}

/** Returns the median time of `umix test` in a folder with the kit and the sample. */
async function timeCommand(sample: string, count: number): Promise<number> {
  const kind = kindOf(sample);
  const language = languageOf(sample);
  const name = fileNameIn(kind, language) as string;
  const { files } = kitOf((await loadBundledGrader(kind.grader)).files);
  const cwd = temporaryFolder();
  for (const [path, text] of Object.entries(filesInLanguage(files, language)))
    writeFileSync(join(cwd, path), text);
  writeFileSync(join(cwd, name), textOf(sample));
  const times = await timeEach(count, async () => {
    const { status, stdout } = await run("umix", ["test", "--kernel", name], { cwd });
    assert.equal(status, 0, stdout);
  });
  return percentile(times, 50);
}

async function measureDownload(page: Page, address: string): Promise<Figure> {
  await page.addInitScript(COUNT_BYTES);
  await page.goto(address);
  const kilobytes = (await page.evaluate<number>("bytesToEditor")) / 1000;
  const engineBytes = readFileSync(installedPath("dist/engine/engine.js.br")).length;
  return {
    what: "Downloaded from the sign-in link to the editor, with an empty cache",
    measured: `${kilobytes.toFixed(0)} KB`,
    baseline: `the engine, which follows, ${(engineBytes / 1000).toFixed(0)} KB`,
    target: `at most ${MAX_KILOBYTES} KB`,
    holds: kilobytes <= MAX_KILOBYTES,
  };
}

export const workbench: Benchmark = async (setting) => {
  const { scaled } = setting;
  const { admin, url } = await startService(setting, 1);
  for (const { grader } of new Set(LATER_SAMPLES.map(kindOf)))
    await admin.createAssignment({ body: { name: grader, graderVersion: grader } });
  const { path } = await admin.createSignInLink({ params: { login: "student0" } });
  await using browser = await chromium.launch({
    executablePath: findProgram("chromium", "google-chrome"),
  });
  const page = await browser.newPage();
  const link = url + path.replace("#", `?workbench=${DEFAULT_KIND.grader}#`);
  const figures = [await measureDownload(page, link)];

  for (const sample of [CONTEXT_SWITCH, ...LATER_SAMPLES]) {
    const isSwitch = sample === CONTEXT_SWITCH;
    const median = await timeVerdict(page, url, sample, scaled(isSwitch ? 21 : 5));
    const command = await timeCommand(sample, scaled(3));
    figures.push({
      what: `From the last key to the verdict on ${sample}`,
      measured: `median ${ms(median)}`,
      baseline: `umix test, ${ms(command)}`,
      target: isSwitch ? `within ${MAX_MS_FOR_A_SWITCH} ms` : "within twice that",
      holds: median <= (isSwitch ? MAX_MS_FOR_A_SWITCH : 2 * command),
    });
  }
  return figures;
};
