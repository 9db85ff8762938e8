import { expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { compileKernel, compileProgram } from "./run-c.ts";

const inKernel = (body) => `#include "sys.h"\nint MySwitchContext (int p) {\n${body}\n}\n`;

/** Gives `code line:column message | hint` of the first error. */
async function firstError(compiling) {
  const [{ code, position, message, hint }] = (await compiling).errors;
  return `${code} ${position?.line}:${position?.column} ${message} | ${hint}`;
}

test.each([
  ["p = 1\nreturn p;", /^syntax-error 3:6 expected ';'/],
  ["/* é日 */ return q;", /^undeclared-name 3:17 use of undeclared identifier 'q'/],
  ["p++;\r\np++;\rreturn q;", /^undeclared-name 5:8/],
  ["#line 900\nreturn q;", /^undeclared-name 4:8/],
  ["Panic (“no”);", /^syntax-error 3:8 .*curly quote/],
  ["<<<<<<< HEAD\np++;\n=======\np--;\n>>>>>>> main", /^syntax-error 3:1 .*merge conflict/],
  ["if (SaveContext (p) == 0) p++;", /SaveContext does not return a value/],
  ["bool done;", /^undeclared-name 3:1 .*stdbool/],
  ["return GetcurProc ();", /^undeclared-name 3:8 undefined reference.*Did you mean GetCurProc/],
  ["extern int current; return current;", /^undeclared-name 3:28 undefined reference to 'current'/],
  ['system ("ls");', /^undeclared-name 3:1 undefined reference to 'system'/],
  ["int g ();\nstatic int (*t[]) () = { GetCurProc, g };", /^undeclared-name 4:38 .*to 'g'/],
  ['#include "/etc/passwd"', /^bad-import 3:10 .*compiled on its own/],
  ["#include __FILE__", /^bad-import 3:10/],
  ['asm ("nop");', /^unsupported-syntax 3:1 .*assembly/],
  ["__builtin_wasm_memory_grow (0, 9999);", /^unsupported-syntax 3:1/],
  [`return ${"(".repeat(201)}p${")".repeat(201)};`, /^source-limit 3:\d+ .*200/],
])("%j", async (body, expected) => {
  expect(await firstError(compileKernel(inKernel(body)))).toMatch(expected);
});

test("a missing entry point names what was probably meant", async () => {
  expect(await firstError(compileKernel("\nint mySwitchContext (p) { return p; }"))).toMatch(
    /^missing-entry-point 2:5 .*Rename mySwitchContext to MySwitchContext/,
  );
  expect(await firstError(compileProgram("int main () { }"))).toMatch(/Rename main to Main/);
});

test("a program cannot call the kernel's functions", async () => {
  expect(await firstError(compileProgram("Main () { GetCurProc (); }"))).toMatch(/Only a kernel/);
});

test("TypeScript in a .c file is called that", async () => {
  const text = sampleText("pa1/correct/local-flag.ts");
  expect(await firstError(compileKernel(text))).toMatch(/looks like TypeScript/);
});

test("a clash with one of our headers is placed at its #include", async () => {
  const text = `char *GetCurProc;\n${inKernel("")}`;
  expect(await firstError(compileKernel(text))).toMatch(/^syntax-error 2:1 redefinition/);
});

test("a grader's edition holds, whatever the kernel was written for", async () => {
  const later = compileKernel(sampleText("pa1/correct/later-memcpy.c"), "handout");
  expect(await firstError(later)).toMatch(/does not use CONTEXT/);
  const handout = compileKernel(sampleText("pa1/correct/macro-and-goto.c"), "later");
  expect(await firstError(handout)).toMatch(/^missing-entry-point .*NewContext/);
});

test("the interim edition is not taken where the grader asks for the later one", async () => {
  const interim = compileKernel(sampleText("pa1/correct/interim-table.c"), "later");
  expect(await firstError(interim)).toMatch(/^syntax-error .*too many arguments/);
});

test("a declaration may name its parameters without types, as gcc allowed", () => {
  expect(compileProgram("void f (t), g (a, b);\nMain () { f (1); }\nvoid f (t) { }").ok).toBe(true);
});
