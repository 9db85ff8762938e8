/**
 * Readers of a student's text take linear time. Each test's text is so long that a quadratic reader
 * would need many minutes for it, and so would meet the test's time-out.
 */
import { expect, test } from "vitest";
import { compileC } from "#compiler-c";
import { installedClang as clang } from "#compiler-c/installed";
import { KERNEL } from "../../../test/support/context-switch.ts";
import { PADDINGS, paddingOf } from "../../../test/support/padding.ts";

/** Four times the usual limit, which makes a quadratic reader sixteen times slower still. */
const CHARACTERS = 1024 * 1024;
const sourceLimits = { bytes: 2 * CHARACTERS, nesting: 200 };

const lineCount = (text) => text.split("\n").length;
const compile = (text) => compileC({ name: "k.c", text }, KERNEL, { clang, sourceLimits });

test.each(PADDINGS)("a slip is found after a long stretch of %s", (kind) => {
  // Tidy is called above its definition, so the text is also rewritten as gcc would have taken it.
  const head = `int MySwitchContext (int p) { Tidy (); ${paddingOf(kind, CHARACTERS)}`;
  const { facts } = compile(`${head} if (p = 1) p++; return p; }\nvoid Tidy () { }`);
  expect(facts.warnings).toMatchObject([
    { code: "assignment-as-condition", position: { line: lineCount(head) } },
  ]);
});

test.each(PADDINGS)("an error is explained after a long stretch of %s", (kind) => {
  const head = `int MySwitchContext (int caller) { return ${paddingOf(kind, CHARACTERS)}`;
  expect(compile(`${head} calller; }`).errors).toMatchObject([
    { hint: expect.stringContaining("caller"), position: { line: lineCount(head) } },
  ]);
});
