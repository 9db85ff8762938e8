import { afterEach, expect, test, vi } from "vitest";
import { formatDiagnostic } from "../../src/terminal/diagnostic.ts";
import { escapeLine, escapeText, shellQuote } from "../../src/terminal/escape.ts";
import { styleFor, widthOf } from "../../src/terminal/style.ts";
import { formatTable } from "../../src/terminal/table.ts";

afterEach(() => vi.unstubAllEnvs());

test("users' text cannot drive the terminal", () => {
  expect(escapeText("a\x1b[2J\0\x9b\u202e\ud800\r\n\té😀")).toBe(
    "a\\x1b[2J\\x00\\x9b\\u202e\\ud800\\r\n\té😀",
  );
  expect(escapeLine("a\nb")).toBe("a\\nb");
  expect(shellQuote("it's $(mine).ts")).toBe(`'it'\\''s $(mine).ts'`);
});

test("colour is only for a terminal, and not under NO_COLOR", () => {
  vi.stubEnv("TERM", "xterm");
  vi.stubEnv("NO_COLOR", "");
  expect(styleFor({ isTTY: true }).red("a")).toBe("\x1b[31ma\x1b[39m");
  expect(styleFor({}).red("a")).toBe("a");
  vi.stubEnv("NO_COLOR", "1");
  expect(styleFor({ isTTY: true }).red("a")).toBe("a");
});

test.each([
  ["ジョー、", 8],
  ["ｼﾞｮｰ", 4],
  ["😀\x1b[31mé\x1b[39m", 3],
])("%j takes %i columns", (text, columns) => expect(widthOf(text)).toBe(columns));

test("a table lines up wide, combining and escaped characters", () => {
  const table = formatTable(
    ["李明", "Zoe\u0308", "a\nb"],
    [
      { heading: "Name", cell: (name) => name },
      { heading: "Length", cell: (name) => name.length, align: "right" },
    ],
  );
  expect(table.split("\n")).toEqual([
    "Name  Length",
    "李明       2",
    "Zoe\u0308        4",
    "a\\nb       3",
  ]);
});

test("a diagnostic says what, where, and what to do", () => {
  const file = { name: "k.ts", text: "let from;\n\tfrom = Getpid();\n" };
  const remark = { message: "No.", hint: "Do this.", position: { line: 2, column: 9 } };
  expect(formatDiagnostic(file, remark).split("\n")).toEqual([
    "k.ts:2:9  No.",
    "    2 |   from = Getpid();",
    "      |          ^^^^^^",
    "  Do this.",
  ]);
});

test("a diagnostic quotes only part of a minified line", () => {
  const text = `${"a;".repeat(5000)}oops${";b".repeat(5000)}`;
  const remark = { message: "No.", position: { line: 1, column: 10_001 } };
  const [, line, carets] = formatDiagnostic({ name: "k.ts", text }, remark).split("\n");
  expect(line.length).toBeLessThan(160);
  expect(carets.indexOf("^^^^")).toBe(line.indexOf("oops"));
});
