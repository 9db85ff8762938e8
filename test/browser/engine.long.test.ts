/** The engine in Chromium, from a real server. ALL_SAMPLES=1 compares every sample with the command. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { DEFAULT_KIND, kindOfBundledGrader } from "#kinds";
import { ENGINE_FILES } from "#protocol";
import { filesInLanguage } from "#student";
import { fileNameIn, languageOf } from "#umix";
import { run } from "../support/commands.ts";
import { describeWith } from "../support/programs.ts";
import { sampleNames, sampleText } from "../support/samples.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { CHROMIUM, eventually, useBrowser } from "./browser.ts";
import { addEngine, ask, assignmentOf } from "./engine-in-page.ts";

const SAMPLES = process.env.ALL_SAMPLES
  ? sampleNames("pa*/{correct,wrong}/*.{ts,c}")
  : [
      "pa1/wrong/pid-in-a-local.ts",
      "pa2/wrong/fifo-by-lowest-pid.ts",
      "pa3/correct/ring-per-semaphore.c",
      "pa3-road/wrong/counts-outside-the-lock.ts",
      "pa4/wrong/yielder-jumps-the-queue.c",
    ];

/** A student's files, with the sample as their solution. */
async function workOn(sample: string) {
  const kind = kindOfBundledGrader(sample.split("/")[0]) ?? DEFAULT_KIND;
  const assignment = await assignmentOf(kind);
  const language = languageOf(sample);
  const text = sampleText(sample);
  const kernel = { name: fileNameIn(kind, language), text };
  const files = Object.entries(filesInLanguage(assignment.kit.files, language))
    .map(([name, text]) => ({ name, text }))
    .filter(({ name }) => name !== kernel.name);
  return { assignment, kernel, files };
}

function folderWith(files) {
  const folder = temporaryFolder();
  for (const { name, text } of files) writeFileSync(join(folder, name), text);
  return folder;
}

describeWith(CHROMIUM, "the engine in a browser", () => {
  const browser = useBrowser();
  let server: TestServer;
  let page: Page;

  beforeAll(async () => {
    server = await startServer({ workers: 0 });
    page = await browser.open(server.url);
    await addEngine(page);
  });
  afterAll(() => server?.stop());

  it.each(SAMPLES)("tests %s as the command does, and records its failures", async (sample) => {
    const work = await workOn(sample);
    const cwd = folderWith([work.kernel, ...work.files]);
    // The search for causes takes seconds, so usually only the next test compares it.
    const findsCauses = process.env.ALL_SAMPLES !== undefined;
    const flags = findsCauses ? ["--json"] : ["--json", "--no-causes"];
    const [command, { replays, smallestReplay, ...result }] = await Promise.all([
      run("umix", ["test", "--kernel", work.kernel.name, ...flags], { cwd }),
      ask(page, "test", { ...work, findsGaps: true, findsCauses }),
    ]);
    expect({ file: work.kernel.name, ...result }).toEqual(JSON.parse(command.stdout));

    const failed = result.tests.find(({ difference }) => difference?.rule !== undefined);
    const toRecord = failed ? [replays[failed.name]] : [];
    if (smallestReplay !== null) toRecord.push(smallestReplay);
    for (const replay of toRecord) {
      const { recording, error } = await ask(page, "record", replay);
      expect(error).toBeUndefined();
      expect(recording.entries.length).toBeGreaterThan(0);
    }
  });

  it("plays generated tests from a seed, as the command does", async () => {
    const work = await workOn("pa1/wrong/wrong-on-self-yield.ts");
    const cwd = folderWith([work.kernel, ...work.files]);
    const { stdout } = await run("umix", ["test", "--random", "--seed=7", "--json"], { cwd });
    const expected = JSON.parse(stdout);
    const result = await ask(page, "test", { ...work, seed: "7" });
    expect(result.tests).toEqual(expected.tests);
    expect(result.diagnosis).toEqual(expected.diagnosis);
    const { recording } = await ask(page, "record", result.smallestReplay);
    expect(recording.files.map(({ name }) => name)).toContain("mykernel1.ts");
  });

  it("prints what the command prints of a program", async () => {
    const { assignment, kernel, files } = await workOn("pa1/correct/local-flag.ts");
    const file = files.find(({ name }) => name === "pa1e.ts");
    const cwd = folderWith([kernel, file]);
    const { stdout } = await run("umix", ["run", file.name, "--kernel", kernel.name], { cwd });
    const { output } = await ask(page, "run", { assignment, kernel, program: { file } });
    expect(output.map(({ text }) => text).join("")).toBe(stdout);
  });

  it("tries every schedule of a workload, and records the one that breaks a rule", async () => {
    const program = { workload: "0W60 0W70 explore:all" };
    const right = await workOn("pa3-road/correct/dispatcher-lets-cars-in.ts");
    expect((await ask(page, "run", { ...right, program })).searchSummary).toMatch(
      /every schedule/i,
    );

    const wrong = await workOn("pa3-road/wrong/counts-outside-the-lock.ts");
    const { replay } = await ask(page, "run", { ...wrong, program });
    const { recording } = await ask(page, "record", replay);
    expect(recording.entries.some(({ event }) => event?.kind === "broken-rule")).toBe(true);
  });

  it("says where a file does not compile, and what is wrong with a workload", async () => {
    const { assignment, kernel } = await workOn("pa2/correct/stride.ts");
    const broken = { ...kernel, text: `\n\nlet = ;\n${kernel.text}` };
    const { errors } = await ask(page, "check", { assignment, file: broken });
    expect(errors).toMatchObject([{ code: "syntax-error", position: { line: 3 } }]);

    const program = { workload: "nonsense" };
    const { error } = await ask(page, "run", { assignment, kernel, program });
    expect(error).toContain("nonsense");
    const file = { name: "mine.workload", text: "nonsense // a comment" };
    expect((await ask(page, "check", { assignment, file })).errors[0].message).toBe(error);
  });

  describe("with a runaway", () => {
    const BACKTRACKS = `/(a+)+b/.test("a".repeat(80));`;
    async function runOf(body: string) {
      const file = { name: "mine.ts", text: `export function Main(): void { ${body} }` };
      return { assignment: await assignmentOf(DEFAULT_KIND), kernel: null, program: { file } };
    }

    it("stops an endless loop at its limit of steps", async () => {
      const { halt } = await ask(page, "run", await runOf("for (;;);"));
      expect(halt.cause).toBe("run-step-limit");
    });

    it("stops a file that fills memory, before the browser would end the page", async () => {
      const { tests } = await ask(page, "test", await workOn("pa1/runaway/eats-memory.ts"));
      expect(tests[0].difference.actual).toContain("Memory limit reached");
    });

    it("stops a built-in that never returns", async () => {
      expect((await ask(page, "run", await runOf(BACKTRACKS))).halt.cause).toBe("cpu-limit");
    });

    it("does other jobs beside it, and stops it when told to", async () => {
      // A road has far more time than this test takes.
      const assignment = await assignmentOf(kindOfBundledGrader("pa3-road"));
      const outcomes = await page.evaluate(
        async ([endless, short]) => {
          const stopper = new AbortController();
          const stopped = window.engine
            .run(endless, { signal: stopper.signal })
            .catch(({ name }) => name);
          const { halt } = await window.engine.run(short);
          stopper.abort();
          return [halt.cause, await stopped, (await window.engine.run(short)).halt.cause];
        },
        [{ ...(await runOf(BACKTRACKS)), assignment }, await runOf("")],
      );
      expect(outcomes).toEqual(["normal", "AbortError", "normal"]);
    });
  });

  it("gives its workers no origin, no storage and no way to the server", async () => {
    const { assignment, kernel } = await workOn("pa1/correct/local-flag.ts");
    const alone = await browser.open(server.url);
    await addEngine(alone);
    await ask(alone, "check", { assignment, file: kernel });
    // There are the engine's, the compiler's and a guest's.
    await eventually(() => alone.workers().length).toBe(3);
    alone.removeAllListeners("console");
    for (const worker of alone.workers()) {
      const outcomes = await worker.evaluate(`(async () => {
        const outcomeOf = async (attempt) => { try { await attempt(); return "allowed"; } catch { return "refused"; } };
        return {
          origin: self.origin,
          fetch: await outcomeOf(() => fetch("${server.url}/", { mode: "no-cors" })),
          script: await outcomeOf(() => importScripts("${server.url}/engine/engine.js")),
          database: await outcomeOf(() => indexedDB.open("drafts")),
          cache: await outcomeOf(() => caches.keys()),
          files: await outcomeOf(() => navigator.storage.getDirectory()),
        };
      })()`);
      const { origin, ...attempts } = outcomes;
      expect(origin).toBe("null");
      for (const [name, outcome] of Object.entries(attempts)) expect(outcome, name).toBe("refused");
    }
    await alone.close();
  });

  it("fetches clang for the first file in C, with progress, and never again", async () => {
    const { assignment, kernel } = await workOn("pa1/correct/struct-copies.c");
    const fresh = await browser.open(server.url);
    let downloads = 0;
    await fresh.route(`**/${ENGINE_FILES.clang}`, (route) =>
      ++downloads === 1
        ? route.fulfill({ body: "Please sign in to the network." })
        : route.continue(),
    );
    const check = () => ask(fresh, "check", { assignment, file: kernel });
    await addEngine(fresh);
    expect((await check()).error).toBe("The compiler for C could not be downloaded.");
    expect((await check()).errors).toEqual([]);
    const [loaded, ready] = await fresh.evaluate("clangStates.slice(-2)");
    expect(loaded).toEqual({ status: "loading", bytes: loaded.bytes, totalBytes: loaded.bytes });
    expect(ready).toEqual({ status: "ready" });

    await fresh.reload();
    await addEngine(fresh);
    expect((await check()).errors).toEqual([]);
    expect(downloads).toBe(2);
    await fresh.close();
  });
});
