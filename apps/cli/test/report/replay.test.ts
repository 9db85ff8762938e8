import { expect, test } from "vitest";
import { formatResults } from "../../src/commands/student/server/results.ts";
import { formatReport } from "../../src/report/format-report.ts";

const smallestFailingProgram = {
  fileName: "small.ts",
  source: "function spawn() {}\nfunction Main() { spawn(); }",
  excerpt: "function Main() { spawn(); }",
  systemCalls: 1,
  difference: { at: 0, leadUp: [], expected: "a switch", actual: "a halt" },
};
const report = (verbose) =>
  formatReport({ name: "k.ts" }, { findings: [], tests: [], smallestFailingProgram }, { verbose });

test("a report that shows only an excerpt says where to get the program that runs", () => {
  expect(report(false)).not.toContain("function spawn");
  expect(report(false)).toMatch(
    /To replay this failure, .*--verbose.*umix run small.ts --kernel k.ts/,
  );
  expect(report(true)).toContain("function spawn");
  expect(report(true)).not.toContain("--verbose");
});

test("the commands that replay different turn-ins never save under one name", () => {
  const publicReport = { status: "graded", findings: [], tests: [], smallestFailingProgram };
  const turnIns = [
    { assignment: "pa3", number: 1 },
    { assignment: "pa3", number: 2 },
    { assignment: "pa3-road", number: 1 },
  ];
  const names = turnIns.flatMap((turnIn) => {
    const text = formatResults({ ...turnIn, language: "c", publicReport }, { name: "k.c" });
    expect(text.match(/umix run/g)).toHaveLength(1);
    return /--failing-program (\S+) --output (\S+)/.exec(text).slice(1);
  });
  expect(new Set(names).size).toBe(6);
});
