/**
 * These readers of users' text run outside the sandbox. At this size, one whose time is quadratic
 * takes minutes, and so fails by the test's time-out.
 */
import { ESLint } from "eslint";
import { afterAll, describe, expect, it } from "vitest";
import { createEngine, loadBundledGrader } from "#engine";
import { settingsIn } from "#grading";
import { installedPath } from "#installation";
import { kindNamed, guessKindFromSource, findWrongAssignmentError } from "#kinds";
import { DEFAULT_SOURCE_LIMITS, tokensOf } from "#umix";
import { sampleText } from "../support/samples.ts";

const fill = (piece, bytes = DEFAULT_SOURCE_LIMITS.bytes) =>
  piece.repeat(Math.floor(bytes / piece.length));

const PADDINGS = {
  "blank lines": "\n",
  spaces: " ",
  "line comments": "// x\n",
  "block comments": "/* x */\n",
  "one long word": "a",
  "calls that are never closed": "InitSched(",
  "comments that are never closed": "/*",
  quotes: '"\\',
};

describe.each(Object.entries(PADDINGS))("256 KiB of %s", (_, piece) => {
  const padding = fill(piece);

  it("do not change which assignment a file is for", () => {
    const file = { name: "a.c", text: `void InitSem () {}\n${padding}` };
    expect(guessKindFromSource(file).name).toBe("semaphores");
    expect(findWrongAssignmentError(file, kindNamed("road")).hint).toContain("turninprogram3");
  });

  it("do not hide a program's settings", () => {
    const text = `${padding}\n// umix: policy=FIFO ${fill("a")}\n`;
    expect(settingsIn(text)).toEqual({ policy: "FIFO" });
  });
});

it("tokens leave out comments, keep strings whole, and know their lines", () => {
  const tokens = tokensOf('a /* b\nc */ "d // e"\n// f\ng(1);');
  expect(tokens.map(({ text, line }) => `${line}:${text}`).join(" ")).toBe(
    '1:a 2:"d // e" 4:g 4:( 4:1 4:) 4:;',
  );
});

describe("a wrong file that is padded to the limit gets the diagnosis that it gets without", () => {
  const engine = createEngine({ processes: 1 });
  afterAll(() => engine.close());

  it.each([
    ["pa3-road", "count-is-not-shared.ts", "\n", "state-not-shared"],
    ["pa4", "id-zero-through-longjmp.c", "// longjmp(a, b\n", "id-zero-through-longjmp"],
  ])("%s, %s", async (name, fileName, piece, id) => {
    const source = sampleText(`${name}/wrong/${fileName}`);
    const text = fill(piece, DEFAULT_SOURCE_LIMITS.bytes - Buffer.byteLength(source)) + source;
    const grader = await loadBundledGrader(name);
    const report = await engine.grade({ grader, fileName, bytes: Buffer.from(text), seed: "a" });
    expect(report.diagnosis.id).toBe(id);
  });
});

it.each([
  ["/^\\s*name/m", "regexp/no-super-linear-move"],
  ["/^(a+)+$/", "regexp/no-super-linear-backtracking"],
])("the linter refuses the pattern %s", async (pattern, rule) => {
  const [{ messages }] = await new ESLint({ cwd: installedPath() }).lintText(
    `export const pattern = ${pattern};\n`,
    { filePath: installedPath("bin/launch.js") },
  );
  expect(messages.map(({ ruleId }) => ruleId)).toContain(rule);
});
