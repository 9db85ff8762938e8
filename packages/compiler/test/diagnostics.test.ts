import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { KERNEL, compileKernel, compileProgram } from "../../../test/support/context-switch.ts";
import { kernelImage } from "#compiler/runtime";
import { sampleNames, samplePath } from "../../../test/support/samples.ts";

const ENTRY = "export function MySwitchContext(p: number) { return p; }";
const compile = (text) => compileKernel({ name: "k.ts", text });
const firstError = (text) => compile(text).errors?.[0];

describe("a kernel is refused, with the place, for", () => {
  test.each([
    ["unsupported-syntax", "async function f() {}", 1],
    ["unsupported-syntax", "function* f() {}", 1],
    ["unsupported-syntax", "const o = { *m() {} };", 13],
    ["unsupported-syntax", "await 1;", 1],
    ["unsupported-syntax", "eval('1');", 1],
    ["unsupported-syntax", "new Function('1');", 5],
    ["unsupported-syntax", "Promise.resolve();", 1],
    ["unsupported-syntax", "import('fs');", 1],
    ["unsupported-syntax", "@sealed class A {}", 1],
    ["syntax-error", "let a; let a;", 12],
    ["syntax-error", "const r = /(/;", 11],
    ["syntax-error", "break;", 1],
    ["undeclared-name", "process.exit();", 1],
    ["undeclared-name", "declare let x: number; x++;", 24],
    ["undeclared-name", "const f = () => arguments;", 17],
    ["undeclared-name", "{ let a; } a;", 12],
    ["undeclared-name", "Getpid();", 1],
    ["bad-import", 'import "node:fs";', 8],
    ["bad-import", 'export * from "./other";', 15],
    ["bad-import", 'import fs = require("fs"); fs.readFileSync("a");', 21],
    ["bad-import", 'import { Save } from "umix/kernel"; Save();', 10],
  ])("%s: %s", (code, line, column) => {
    expect(firstError(`${ENTRY}\n${line}`)).toMatchObject({ code, position: { line: 2, column } });
  });
});

test.each(["", "function mySwitchContext() {}", "export const MySwitchContext = 5;"])(
  "no entry point in %j",
  (text) => expect(firstError(text).code).toBe("missing-entry-point"),
);

test("a forgotten export or import is a warning", () => {
  const { facts } = compile("function MySwitchContext() {\nreturn GetCurProc() + GetCurProc(); }");
  expect(facts.warnings.map(({ code }) => code)).toEqual(["missing-export", "missing-import"]);
});

test.each([
  "const f = () => 1; export { f as MySwitchContext };",
  "export default function MySwitchContext() { return 1; }",
  `import { Unused, type T } from "umix/kernel"; ${ENTRY}`,
  `class A { override m(): string { return 1; } abstract n(): void } new A().m(); ${ENTRY}`,
  `import sys = require("umix/kernel"); sys.GetCurProc(); ${ENTRY}`,
])("accepts %s without a warning", (text) => expect(compile(text).facts?.warnings).toEqual([]));

test("a program cannot use the kernel's functions", () => {
  const text =
    'import { SaveContext } from "umix/kernel"; export const Main = () => SaveContext(1);';
  expect(compileProgram({ name: "p.ts", text }).errors[0].message).toMatch(/belongs to the kernel/);
});

describe("the nesting limit", () => {
  const SHAPES = {
    parentheses: (n) => `${"(".repeat(n)}1${")".repeat(n)};`,
    blocks: (n) => `${"if (1) {".repeat(n)}${"}".repeat(n)}`,
    functions: (n) => `${"(function () { return ".repeat(n >> 1)}1${"})()".repeat(n >> 1)};`,
    patterns: (n) => `let ${"[".repeat(n)}a${"]".repeat(n)} = [];`,
  };
  test.each(Object.entries(SHAPES))("lets 200 %s through, and no more", (_, shape) => {
    expect(() => kernelImage(compile(ENTRY + shape(200)).code, KERNEL)).not.toThrow();
    expect(firstError(ENTRY + shape(202)).message).toMatch(/nesting limit is 200/);
  });

  test.each(["!", "1 + ", "() => ", "1 ? 1 : ", "if (1) ", "`${", "<any>", "new "])(
    "also holds for a long chain of %s",
    (link) => expect(firstError(`${ENTRY} ${link.repeat(20_000)}1;`).code).toBe("source-limit"),
  );

  test("does not take a long else-if chain, or brackets in text, for nesting", () => {
    const text = `${"if (1) {} else ".repeat(400)}; "${"(".repeat(400)}"; // ${"[".repeat(400)}`;
    expect(compile(ENTRY + text).ok).toBe(true);
  });
});

test("code grows with the source, not with returns times the blocks that they leave", () => {
  const body = `${"for (const a of []) {".repeat(50)}${"return;".repeat(1000)}${"}".repeat(50)}`;
  const text = `export function MySwitchContext() { ${body} }`;
  expect(compile(text).code.code.length).toBeLessThan(text.length * 30);
});

test("whatever is done to a real kernel, it is refused or gives valid code", () => {
  const sources = sampleNames("pa1/{correct,wrong}/*.ts").map(samplePath).slice(0, 25);
  const words = sources.map((path) => readFileSync(path, "utf8").split(/\b/));
  const pieces =
    "class|enum|namespace|super|this|new|...|?.|#a|=>|[|]|{|}|(|)|,|;|:|=|!|<|>|`|.|static|of|as|export|default|\0|\n".split(
      "|",
    );
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...pieces, ...words[0]));
  const property = fc.property(
    fc.nat(words.length - 1),
    fc.array(edit, { maxLength: 3 }),
    (index, edits) => {
      const parts = [...words[index]];
      for (const [at, removed, added] of edits)
        parts.splice(at % parts.length, removed, ` ${added} `);
      const result = compile(parts.join(""));
      if (result.ok) kernelImage(result.code, KERNEL);
      else expect(result.errors[0].message).not.toBe("");
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1200 });
});
