import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { Failure } from "../../src/failure.ts";
import { printFailure, printFile, printJson } from "../../src/terminal/print.ts";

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

test("a failure stays one line in a log file, even if standard output is a terminal", () => {
  const widths = [process.stdout.columns, process.stderr.columns];
  onTestFinished(() => void ([process.stdout.columns, process.stderr.columns] = widths));
  process.stdout.columns = 20;
  process.stderr.columns = undefined;
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const message = "This message is much wider than the terminal.";
  printFailure(new Failure(message));
  expect(write).toHaveBeenCalledWith(expect.stringContaining(message));
});
