import { expect, test } from "vitest";
import { explainSyntaxError } from "../../src/source/index.ts";

const errorAt = (line) => ({
  code: "syntax-error",
  message: "Unexpected token.",
  hint: null,
  position: { line, column: 1 },
  length: 1,
});

test.each([
  ["curly quote", `let a;\nimport { Fork } from “umix/user”;`, 2, [2, 22]],
  ["curly quote", `Printf("hello”);`, 1, [1, 14]],
  ["merge conflict", `let a;\n<<<<<<< HEAD\nlet b;\n=======\n>>>>>>> main`, 2, [2, 1]],
  ["This is C", `/* PA 1 */\n#include "aux.h"\n`, 2, [2, 1]],
  ["This is C", `static int from;\nint MySwitchContext (p)\n\tint p;\n{}`, 1, [2, 1]],
  ["Markdown", "```ts\nlet a;\n```", 3, [1, 1]],
  ["colour code", "\x1b[32mlet\x1b[0m a;", 1, [1, 1]],
  ["minus sign", "let from = –1;", 1, [1, 12]],
  ["full-width", "SaveContext(p)；", 1, [1, 15]],
  ["no static variables", "function f() {\n  static let from = 0;\n}", 2, [2, 3]],
  ["how C declares", "function f() {\n  int magic = 0;\n}", 2, [2, 3]],
])("names the cause: %s", (cause, text, reportedLine, [line, column]) => {
  const explained = explainSyntaxError({ name: "k.ts", text }, errorAt(reportedLine));
  expect(explained.message).toContain(cause);
  expect(explained.position).toEqual({ line, column });
});

test.each([
  ["a comment", "let a = ; // it’s “fine”"],
  ["a string", `let a = "it’s" +;`],
  ["a block comment", "let a = ;\n/*\n=======\n#include <stdio.h>\n*/"],
  ["another line", "let a = ;\nlet b = `it’s`;"],
])("does not blame what stands in %s", (_, text) => {
  expect(explainSyntaxError({ name: "k.ts", text }, errorAt(1))).toEqual(errorAt(1));
});

test("C is no slip in a C file, and TypeScript is", () => {
  const explain = (text) => explainSyntaxError({ name: "k.c", text }, errorAt(1));
  expect(explain(`#include "aux.h"\nint a = ;`)).toEqual(errorAt(1));
  expect(explain(`import { Panic } from "umix/kernel";`).message).toContain("This is TypeScript");
});
