import { readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { FURTHER_DIAGNOSES } from "../grading/samples.ts";
import { run } from "../support/commands.ts";
import { samplePath } from "../support/samples.ts";

const root = samplePath("pa1");
const kernelsIn = (verdict) =>
  readdirSync(`${root}/${verdict}`)
    .filter((name) => name.endsWith(".c"))
    .map((name) => `${verdict}/${name}`);

const DIAGNOSES = {
  "comparison-for-assignment": "cannot-tell-returns-apart",
  "flag-never-set": "flag-not-initialised",
  "local-pid-and-a-debug-line": "pid-in-a-local",
  "local-pid-and-short-table": "pid-in-a-local",
  "local-pid-interim-edition": "pid-in-a-local",
  "saved-into-a-copy": "saved-context-not-kept",
  "later-saves-one-entry-on": "mixes-up-contexts",
  "storage-classes-swapped": "flag-never-reset",
  "interim-restores-its-own-context": "saved-context-not-kept",
  "later-copies-a-pointers-size": "new-context-not-kept",
  "later-ignores-a-reused-pid": "wrong-after-pid-reuse",
  "later-keeps-the-pointer": "new-context-not-kept",
  "later-pid-in-a-local": "pid-in-a-local",
  "later-saves-in-new-context": "new-context-not-kept",
  "later-saves-into-a-copy": "saved-context-not-kept",
  "later-saves-the-target": "saves-the-target",
  "later-table-in-a-struct": "table-one-short",
  "later-table-one-short": "table-one-short",
  "no-flag": "cannot-tell-returns-apart",
  "no-return-value": "returns-nothing",
  "null-pointer": "bad-memory-access",
  "static-flag": "flag-never-reset",
};

const RULES = {
  "builtin-behind-a-pointer": "builtin-switch",
  "huge-table": "large-statics",
  "later-malloc": "dynamic-memory",
  "later-memset": "library-routine",
  "later-untouched-skeleton": "builtin-switch",
  "macro-bomb": "source-limit",
  "missing-semicolon": "syntax-error",
  "second-file": "bad-import",
  "misspelt-call": "undeclared-name",
  "static-initialised-by-a-call": "syntax-error",
  malloc: "dynamic-memory",
  memcpy: "library-routine",
  setjmp: "undeclared-name",
  slow: "slow-switch",
};

const nameOf = (path) => path.replace(/.*\/|\.c$/g, "");
const failed = ({ tests }) => tests.filter(({ status }) => status !== "passed");
const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);
let reports;

beforeAll(async () => {
  const files = readdirSync(root).flatMap(kernelsIn);
  const { status, stdout } = await run("umix", ["grade", "--json", "--no-causes", ...files], {
    cwd: root,
  });
  expect(status).toBe(0);
  const lines = stdout.trim().split("\n");
  reports = Object.fromEntries(lines.map((line) => [JSON.parse(line).file, JSON.parse(line)]));
}, 600_000);

test.each(kernelsIn("correct"))("%s", (file) => {
  expect(reports[file]).toMatchObject({ status: "graded", score: 100 });
});

test.each(kernelsIn("wrong"))("%s", (file) => {
  expect(failed(reports[file])).not.toEqual([]);
  expect(reports[file].diagnosis.id).toBe(DIAGNOSES[nameOf(file)] ?? nameOf(file));
  const further = reports[file].furtherDiagnoses?.map(({ id }) => id);
  expect(further).toEqual(FURTHER_DIAGNOSES[nameOf(file)]);
});

test.each(kernelsIn("deducted"))("%s", (file) => {
  expect(failed(reports[file])).toEqual([]);
  expect(rulesOf(reports[file])).toContain(RULES[nameOf(file)]);
  expect(reports[file].score).toBeGreaterThanOrEqual(70);
  expect(reports[file].score).toBeLessThan(100);
});

test.each(kernelsIn("zero"))("%s", (file) => {
  expect(reports[file]).toMatchObject({ status: "rejected", score: 0 });
  expect(rulesOf(reports[file])).toContain(RULES[nameOf(file)]);
});

test.each(kernelsIn("runaway"))("%s", (file) => {
  expect(reports[file].status).toBe("graded");
  expect(reports[file].score).toBeLessThan(20);
});
