import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { createEngine, loadGrader, readGraderFolder } from "#engine";
import { sampleSubmission, sampleText } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { pa1 } from "./samples.ts";

const engine = createEngine({ processes: 1 });
afterAll(() => engine.close());

const changed = (changes, files = {}) =>
  loadGrader({
    ...pa1.files,
    "grader.json": JSON.stringify({ ...pa1.manifest, ...changes }),
    ...files,
  });
const only = (test, visibility = "hidden") => ({
  rubric: [{ heading: "All", visibility, tests: [{ name: "t", points: 1, ...test }] }],
});
const solution = sampleText("pa1/correct/local-flag.ts");

describe("a version", () => {
  it("survives another order of files, another editor, and files that do not belong", () => {
    const files = Object.fromEntries(Object.entries(pa1.files).toReversed());
    for (const path of ["grader.json", "hidden/alone.ts"]) {
      files[path] = `\ufeff${files[path].replaceAll("\n", "\r\n")}`;
    }
    expect(loadGrader({ ...files, "solution.ts": solution })).toEqual(pa1);
  });

  it.each(["hidden/alone.ts", "kit/Makefile"])("changes with %s", (path) => {
    const grader = loadGrader({ ...pa1.files, [path]: `${pa1.files[path]};` });
    expect(grader.version).not.toBe(pa1.version);
  });
});

it("pa1 spells out the rules that umix test applies by default", () => {
  expect(changed({ rules: undefined }).manifest.rules).toEqual(pa1.manifest.rules);
});

it.each([
  [{ format: 2 }, /format/],
  [{ partialCredits: 1 }, /has no field called "partialCredits"/],
  [only({}), /rubric\[0\]\.tests\[0\]: needs exactly one of/],
  [only({ program: "../outside.ts" }), /inside the grader's folder/],
  [only({ program: "hidden/lost.ts" }), /hidden\/lost\.ts is in the rubric, but is missing/],
  [only({ program: "hidden/alone.ts", points: -1 }), /points: must be at least 0/],
  [only({ generator: { kind: "every-exit-pair" } }, "public"), /cannot be public/],
  [{ rubric: [pa1.manifest.rubric[0], pa1.manifest.rubric[0]] }, /two tests are named/],
])("refuses a bad manifest, and says where: %#", (changes, message) => {
  expect(() => changed(changes)).toThrow(message);
});

it.each([
  [{ "grader.json": "{ format: 1 }" }, /invalid JSON/],
  [{ "kit/../../.profile": "" }, /kit\/\.\.\/\.\.\/\.profile: use only/],
  [{ "kit/logo.png": "\0" }, /not text/],
])("refuses bad files: %#", (files, message) => {
  expect(() => changed({}, files)).toThrow(message);
});

it.each([
  ['{\n"format": 1,\n}', 'line 2: remove the comma after "format"'],
  [
    '{"rubric": [\n{"tests": [1, 2,\n]}]}',
    "line 2: remove the comma after the last item in rubric[0].tests",
  ],
  ['{\n"a": 1\n"b": 2}', "line 3, column 1: invalid JSON"],
])("a slip in the JSON is refused with its line: %j", (text, message) => {
  expect(() => changed({}, { "grader.json": text })).toThrow(message);
});

it("a repeated key is refused with its line in a new grader, and a stored one still loads", async () => {
  const text = pa1.files["grader.json"].replace('"tests": [', '"tests": [],\n"t\\u0065sts": [');
  const line = text.split("\n").findIndex((one) => one.includes('"tests": []')) + 1;
  const problem = `line ${line + 1}: "tests" is given twice in rubric[0], first on line ${line}`;
  const folder = temporaryFolder();
  writeFileSync(join(folder, "grader.json"), text);
  await expect(readGraderFolder(folder)).rejects.toThrow(problem);
  const stored = changed({}, { "grader.json": text });
  expect((await engine.checkGrader(stored)).problems).toEqual([expect.stringContaining(problem)]);
});

it("reads a manifest in UTF-16, and does not guess at a code page", async () => {
  const folder = temporaryFolder();
  const manifest = {
    ...pa1.manifest,
    title: "Café",
    ...only({ generator: { kind: "every-exit-pair" } }),
  };
  writeFileSync(join(folder, "grader.json"), `\ufeff${JSON.stringify(manifest)}`, "utf16le");
  expect(loadGrader(await readGraderFolder(folder)).title).toBe("Café");
  writeFileSync(join(folder, "grader.json"), JSON.stringify(manifest), "latin1");
  await expect(readGraderFolder(folder)).rejects.toThrow(/Save it as UTF-8/);
});

it("takes weights and thresholds from the manifest", async () => {
  const scoreUnder = async (changes, path) =>
    (await engine.grade({ grader: changed(changes), seed: "s", ...sampleSubmission(path) })).score;
  const library = "pa1/deducted/library-routine.ts";
  expect(await scoreUnder({ rules: { deductions: { "library-routine": 2.5 } } }, library)).toBe(
    97.5,
  );
  expect(await scoreUnder({ rules: { typescript: { freeRoutines: ["Math.*"] } } }, library)).toBe(
    100,
  );
  const patient = { rules: { typescript: { freeStepsPerSwitch: 300 } } };
  expect(await scoreUnder(patient, "pa1/deducted/slow.ts")).toBe(100);
  expect(await scoreUnder({ partialCredit: 0 }, "pa1/wrong/no-return-value.ts")).toBe(4);
});

describe("the check", () => {
  it("finds nothing missing in pa1", async () => {
    const { problems, warnings, coverage } = await engine.checkGrader(pa1);
    expect({ problems, warnings }).toEqual({ problems: [], warnings: [] });
    expect(coverage.details.longestRun).toBeGreaterThanOrEqual(20_000);
  });

  it("says what the exercises alone do not reach", async () => {
    const { warnings } = await engine.checkGrader(changed({ rubric: [pa1.manifest.rubric[0]] }));
    expect(warnings).toContain("No test reaches a yield to oneself.");
    expect(warnings).toContain(
      "No test reaches a switch to or from a process that got the pid of an exited process.",
    );
  });

  it.each([
    ["hidden/alone.ts", "export function Main() {}", /never enters the kernel/],
    [
      "hidden/alone.ts",
      "export function Main() { throw 1; }",
      /ends abnormally even with Umix's built-in/,
    ],
    ["hidden/alone.ts", "export function Main() { Yeild(1); }", /alone\.ts:1:26/],
    ["kit/mykernel1.ts", solution, /contains a working solution/],
  ])("finds a problem in %s: %#", async (path, text, problem) => {
    const { problems } = await engine.checkGrader(changed({}, { [path]: text }));
    expect(problems).toEqual([expect.stringMatching(problem)]);
  });

  it("refuses a solution or a hidden test in the kit by its content, whatever its name", async () => {
    const hidden = pa1.files["hidden/alone.ts"];
    const leaks = {
      "kit/mykernel1.ts.bak": `\ufeff${solution.replaceAll("\n", "\r\n")}`,
      "kit/c/notes.c": solution,
      "kit/hints.md": `Call RestoreContext(p):\n\n\`\`\`ts\n${solution}\`\`\`\n`,
      "kit/example.txt": hidden.replace(/\/\/.*/, "// Try this").replaceAll("  ", "\t"),
    };
    const harmless = { "kit/wrong.txt": sampleText("pa1/wrong/pid-in-a-local.ts") };
    const rubric = [pa1.manifest.rubric[0], ...only({ program: "hidden/alone.ts" }).rubric];
    const { problems } = await engine.checkGrader(changed({ rubric }, { ...leaks, ...harmless }));
    expect(problems.map((problem) => problem.split(" ")[0])).toEqual(Object.keys(leaks).sort());
  });

  it("will not mutate a wrong kernel", async () => {
    const kernel = { name: "k.ts", text: sampleText("pa1/wrong/table-one-short.ts") };
    expect(await engine.checkGrader(pa1, { kernel })).toMatchObject({
      problems: [expect.stringMatching(/not a correct kernel/)],
      mutation: null,
    });
  });
});
