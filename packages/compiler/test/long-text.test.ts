/**
 * Readers of a student's text take linear time. Each test's text is so long that a quadratic reader
 * would need many minutes for it, and so would meet the test's time-out.
 */
import { expect, test } from "vitest";
import { compile } from "#compiler";
import { explainSyntaxError, readSource } from "#compiler/source";
import { KERNEL } from "../../../test/support/context-switch.ts";
import { PADDINGS, paddingOf } from "../../../test/support/padding.ts";

/** Four times the usual limit, which makes a quadratic reader sixteen times slower still. */
const CHARACTERS = 1024 * 1024;
const limits = { bytes: 2 * CHARACTERS, nesting: 200 };

const lineCount = (text) => text.split("\n").length;

function read(name, text) {
  return readSource(name, new TextEncoder().encode(text), limits).file;
}

test.each(PADDINGS)("a slip is found after a long stretch of %s", (kind) => {
  const head = `export function MySwitchContext(p) { ${paddingOf(kind, CHARACTERS)}`;
  const { facts } = compile(read("k.ts", `${head} p === 1; return p; }`), KERNEL, limits);
  expect(facts.warnings).toMatchObject([
    { code: "statement-without-effect", position: { line: lineCount(head) } },
  ]);
});

test.each(PADDINGS)("a syntax error is explained after a long stretch of %s", (kind) => {
  const head = `${paddingOf(kind, CHARACTERS)}\n`;
  const { errors } = compile(read("k.ts", `${head}  #include "sys.h"`), KERNEL, limits);
  expect(errors).toMatchObject([
    {
      message: "This is C, but the file's name says TypeScript.",
      position: { line: lineCount(head), column: 3 },
    },
  ]);
});

test.each(["/*", "/* ", '"\\', "'", "int ", "import ", "static ", "\x1b[", "\r", "\u00e9"])(
  "a text of nothing but %j is read, and keeps its error",
  (piece) => {
    const error = { code: "syntax-error", message: "", position: { line: 1, column: 1 } };
    const text = `${piece.repeat(CHARACTERS / piece.length / 2)}x`;
    for (const name of ["k.ts", "k.c"]) {
      expect(explainSyntaxError(read(name, text), error)).toEqual(error);
    }
  },
);
