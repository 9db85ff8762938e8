import { expect, test } from "vitest";
import { withAlignedTables } from "../../src/kit/tables.ts";
import { fillIn } from "../../src/kit/template.ts";

const values = new Map(
  Object.entries({ ticks: 12_000, half: 0.5, none: 0, c: true, title: "{{ticks}} $& <b>" }),
);

test.each([
  ["{{ticks}} ticks, {{half}} points", "12,000 ticks, 0.5 points"],
  ["{{title}}", "{{ticks}} $& <b>"],
  ["{{#c}}C{{/c}}{{^c}}TypeScript{{/c}}", "C"],
  ["{{#none}}a{{#c}}b{{/c}}{{/none}}{{^none}}c{{/none}}", "c"],
  ["one\n{{#c}}\ntwo\n{{/c}}\n{{^c}}\nthree\n{{/c}}\nfour\n", "one\ntwo\nfour\n"],
  ["int grid[1][2] = {{1, 2}};", "int grid[1][2] = {{1, 2}};"],
])("fills in %j", (template, text) => {
  expect(fillIn(template, values)).toBe(text);
});

test.each([
  ["{{tick}}", /unknown name "tick"\. The known names are ticks, half/],
  ["{{#none}}{{tick}}{{/none}}", /unknown name "tick"/],
  ["{{#c}}", /"c" is never closed/],
  ["{{#c}}{{/none}}", /does not match the innermost open section/],
  ["{{title}}".repeat(70_000), /over 1,048,576 characters/],
])("refuses a faulty text: %#", (template, message) => {
  expect(() => fillIn(template, values)).toThrow(message);
});

test("lines up a table, and leaves a drawing as it is", () => {
  const table = "| Part | N |\n| --- | ---: |\n| a \\| b | 12345 |\n";
  const aligned = "| Part   |     N |\n| ------ | ----: |\n| a \\| b | 12345 |\n";
  const drawing = "| Main |\n| the gap |\n";
  expect(withAlignedTables(`${table}\n${drawing}`)).toBe(`${aligned}\n${drawing}`);
});
