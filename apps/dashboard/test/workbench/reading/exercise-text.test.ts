import { expect, test } from "vitest";
import { exerciseTextOf } from "../../../src/workbench/reading/exercise-text.ts";

const LINES = [
  "A title",
  "",
  "Run it:  umix run a",
  "",
  "One sentence",
  "on two lines.",
  "",
  "1. First",
  "   question",
  "2. Second",
];

test.each([
  ["lines", LINES.map((line) => `// ${line}`).join("\n")],
  ["a block", `/* ${LINES.join("\r\n * ")}\r\n */`],
])("a comment of %s is laid out afresh, except for what is lined up", (_, comment) => {
  expect(exerciseTextOf(`${comment}\n\n// Not this.\nint x;\n`)).toEqual({
    title: "A title",
    blocks: [
      { form: "preformatted", text: "Run it:  umix run a" },
      { form: "paragraph", text: "One sentence on two lines." },
      { form: "list", items: ["First question", "Second"] },
    ],
  });
});

test.each(["", "int x; // A remark", "/* Never closed"])("%j has no text", (source) => {
  expect(exerciseTextOf(source)).toBeNull();
});
