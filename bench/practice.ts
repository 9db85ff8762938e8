/** Runs `umix test --random`, from the students' package, on every right and every wrong sample. */
import { copyFileSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import * as z from "zod";
import { installedPath } from "#installation";
import { KINDS } from "#kinds";
import { fileNameIn, formatWithCommas, languageOf, type Kind } from "#umix";
import { unpackStudentTools } from "../test/releases/support/releases.ts";
import { run } from "../test/support/commands.ts";
import { samplePath } from "../test/support/samples.ts";
import { temporaryFolder } from "../test/support/temporary-folder.ts";
import { percentile, type Benchmark } from "./benchmark.ts";

const MAX_SECONDS = 10;
const CLOCK_TICKS_IN_A_SECOND = 100;

const resultSchema = z.object({
  tests: z.array(z.object({ name: z.string(), status: z.string() })),
  random: z.object({ seed: z.string() }).nullable(),
});

interface Sample {
  kind: Kind;
  path: string;
}

interface Trial {
  /** Names the sample's file and the seed, so that the trial can be repeated. */
  label: string;
  hasFailed: boolean;
  /** Whether `umix test` would have caught the sample without --random. */
  failsAnyway: boolean;
  seconds: number;
}

function samplesOf(verdict: "correct" | "wrong"): Sample[] {
  return KINDS.flatMap((kind) => {
    const folder = samplePath(`${kind.grader}/${verdict}`);
    return readdirSync(folder).map((name) => ({ kind, path: join(folder, name) }));
  });
}

/** Takes `count` items at even distances, so that a reduced run still has every assignment. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  return items.filter((_, index) => (index * count) % items.length < count);
}

/** Returns the CPU time, in seconds, of all descendants of this process that have ended. */
function secondsOfChildren(): number {
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1)?.split(" ") ?? [];
  const [user, system] = fields.slice(13, 15);
  return (Number(user) + Number(system)) / CLOCK_TICKS_IN_A_SECOND;
}

async function installTools(): Promise<string> {
  const root = await unpackStudentTools(installedPath(), temporaryFolder());
  mkdirSync(join(root, "node_modules"));
  symlinkSync(installedPath("node_modules/@yowasp"), join(root, "node_modules/@yowasp"));
  return root;
}

async function trialOf(root: string, { kind, path }: Sample): Promise<Trial> {
  const cwd = temporaryFolder();
  copyFileSync(path, join(cwd, fileNameIn(kind, languageOf(path)) ?? basename(path)));
  const before = secondsOfChildren();
  const args = ["test", "--random", "--json"];
  const { status, stdout, stderr } = await run("umix", args, { root, cwd });
  if (stdout === "") throw new Error(`umix test gave no result for ${path}:\n${stderr}`);
  const seconds = secondsOfChildren() - before;
  const { tests, random } = resultSchema.parse(JSON.parse(stdout));
  const ownTests = tests.filter(({ name }) => !name.startsWith("generated"));
  return {
    label: `${kind.grader} ${basename(path)} (seed ${random?.seed}, ${formatWithCommas(seconds, 1)} s)`,
    hasFailed: status !== 0,
    failsAnyway: ownTests.some((test) => test.status === "failed"),
    seconds,
  };
}

function timesOf(trials: readonly Trial[]): string {
  const seconds = trials.map((trial) => trial.seconds);
  const [median, longest] = [50, 100].map((percent) =>
    formatWithCommas(percentile(seconds, percent), 1),
  );
  return `median ${median} s of CPU, and at most ${longest} s`;
}

function listOf(trials: readonly Trial[]): string {
  return trials.map(({ label }) => `\n      ${label}`).join("");
}

export const practice: Benchmark = async ({ scaled }) => {
  const root = await installTools();
  async function trialsOf(samples: readonly Sample[]): Promise<Trial[]> {
    const trials = [];
    for (const sample of spread(samples, scaled(samples.length))) {
      trials.push(await trialOf(root, sample));
    }
    return trials;
  }
  const wrong = await trialsOf(samplesOf("wrong"));
  const right = await trialsOf(samplesOf("correct"));
  const missed = wrong.filter(({ hasFailed, seconds }) => !hasFailed || seconds > MAX_SECONDS);
  const blamed = right.filter(({ hasFailed }) => hasFailed);
  return [
    {
      what: `Wrong samples that are not caught and explained within ${MAX_SECONDS} s of CPU`,
      measured: `${missed.length} of ${wrong.length}; ${timesOf(wrong)}${listOf(missed)}`,
      baseline: `umix test alone, which misses ${wrong.filter((one) => !one.failsAnyway).length}`,
      target: "at most 1 in 20",
      holds: missed.length * 20 <= wrong.length,
    },
    {
      what: "Right samples that are blamed",
      measured: `${blamed.length} of ${right.length}${listOf(blamed)}`,
      baseline: `their times: ${timesOf(right)}`,
      target: "none",
      holds: blamed.length === 0,
    },
  ];
};
