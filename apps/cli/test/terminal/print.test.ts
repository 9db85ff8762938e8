import { afterEach, expect, test, vi } from "vitest";
import { printFile, printJson } from "../../src/terminal/print.ts";

const { isTTY } = process.stdout;
afterEach(() => {
  process.stdout.isTTY = isTTY;
  vi.restoreAllMocks();
});

function outputOf(print: () => void, { atTerminal }) {
  process.stdout.isTTY = atTerminal;
  const write = vi.spyOn(process.stdout, "write").mockClear().mockReturnValue(true);
  print();
  return write.mock.calls.map(([text]) => text).join("");
}

test("--json spells out the marks that reorder a line, and keeps their value", () => {
  const value = { name: "a\u202eb\u2066\u200f\u2028\x9b\x1bé" };
  const output = outputOf(() => printJson(value), { atTerminal: true });
  expect(output).toBe('{"name":"a\\u202eb\\u2066\\u200f\\u2028\\u009b\\u001bé"}\n');
  expect(JSON.parse(output)).toEqual(value);
});

test("a CSV is escaped for a terminal, and exact in a pipe", () => {
  const csv = "ana,a\u202eb\r\n";
  expect(outputOf(() => printFile(csv), { atTerminal: true })).toBe("ana,a\\u202eb\n");
  expect(outputOf(() => printFile(csv), { atTerminal: false })).toBe(csv);
});
