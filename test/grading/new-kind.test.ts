/** Slips that are easy to make in a new kind, none of which may go unnoticed. */
import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { compile } from "#compiler";
import { compileC } from "#compiler-c";
import { installedClang as clang } from "#compiler-c/installed";
import { cKernelImage, cProgramImage } from "#compiler-c/runtime";
import { kernelImage, programImage } from "#compiler/runtime";
import { chunkRemovals, judgeByRules } from "#grading";
import { installedPath } from "#installation";
import { KINDS, ASSIGNMENT_NUMBERS, kindNamed } from "#kinds";
import { JUDGES } from "#kinds/judges";
import { DEFAULT_SOURCE_LIMITS, System, createWorkloadSystem } from "#umix";
import { KERNEL, PROGRAM } from "../support/context-switch.ts";

const boot = { solution: {}, program: "", allowBuiltin: false };

it("each folder of a kind is in KINDS, and its judge has the same place in JUDGES", () => {
  const folders = readdirSync(installedPath("packages/kinds")).filter(
    (name) => !name.includes(".") && name !== "test",
  );
  expect(KINDS.map(({ name }) => name).sort()).toEqual(folders.sort());
  expect(JUDGES.map(({ kind }) => kind)).toEqual(KINDS);
});

it.each(["package.json", "package-lock.json"])("%s has the commands of each number", (file) => {
  const json = JSON.parse(readFileSync(installedPath(file), "utf8"));
  const { bin } = json.packages?.[""] ?? json;
  for (const name of ASSIGNMENT_NUMBERS.flatMap((number) => [
    `getprogram${number}`,
    `turninprogram${number}`,
  ]))
    expect(readFileSync(installedPath(bin[name] ?? name), "utf8")).toContain(`"${name}"`);
});

describe("a call that a kind declares and its system does not serve is an error", () => {
  const machine = new System(boot, () => ({ at: 0, workload: "" }));
  const inTypeScript = (text, role) => compile({ name: "a.ts", text }, role).code;
  const inC = async (text, role) =>
    (await compileC({ name: "a.c", text }, role, { clang, sourceLimits: DEFAULT_SOURCE_LIMITS }))
      .code;

  it("in a kernel", async () => {
    for (const image of [
      kernelImage(inTypeScript("export function MySwitchContext(p) { return p; }", KERNEL), KERNEL),
      cKernelImage(await inC("int MySwitchContext (int p) { return p; }", KERNEL), KERNEL),
    ])
      expect(() => image(machine, {})).toThrow("declares the call SaveContext");
  });

  it("in a program", async () => {
    for (const image of [
      programImage(inTypeScript("export function Main() {}", PROGRAM), PROGRAM),
      cProgramImage(await inC("void Main () {}", PROGRAM), PROGRAM),
    ])
      expect(() => image({ machine, calls: {} })).toThrow("declares the call Fork");
  });
});

it("a kind that has no programs calls one broken, and blames no kernel", async () => {
  const system = createWorkloadSystem("kernel", null, () => expect.unreachable());
  const session = { run: async () => [{ status: "ran", ...system({ ...boot, program() {} }) }] };
  const judge = JUDGES.find(({ kind }) => kind === kindNamed("semaphores"));
  const own = { programs: [{ name: "a.ts", text: "" }], workloads: [], withPublicTests: false };
  const practice = await judge.preparePractice(null, judge.termsSchema.parse({}), own);
  expect(await practice.examine({ session }).runPublic()).toEqual([]);
  expect(practice.brokenPrograms).toMatchObject([{ halt: { cause: "no-programs" } }]);
});

it("a rulebook may leave out dead words, situations and charts", async () => {
  const judge = judgeByRules({
    kind: kindNamed("semaphores"),
    codeRules: null,
    grammar: { parse: (word) => word, print: (word) => word },
    grammarHelp: "Any word will do.",
    generators: { "two-words": () => ["one two"] },
    shrinkCandidates: chunkRemovals,
    sizeOf: (words) => words.length,
    mistakes: {},
    recognise: () => null,
    narrator: { unitOf: () => "word", actor: "process", describe: ({ kind }) => kind },
  });
  const run = new System(boot, () => ({ at: 0, workload: "" })).run(() => undefined);
  const own = { programs: [], workloads: ["one two"], withPublicTests: false };
  const practice = await judge.preparePractice(null, judge.termsSchema.parse({}), own);
  const session = { run: () => expect.unreachable("No run is needed to find no situations") };

  expect(judge.workloadTools.warningAbout("one two")).toBeNull();
  expect(judge.workloadTools.charts(run, 0, 30)).toEqual([]);
  expect(await practice.findSituations(session)).toEqual([]);
});
