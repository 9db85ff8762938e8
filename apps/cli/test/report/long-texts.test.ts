import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { LONG_TEXTS } from "../../../../test/support/long-texts.ts";
import { widthOf } from "../../src/terminal/style.ts";
import { formatTable } from "../../src/terminal/table.ts";
import { formatReport } from "../../src/report/format-report.ts";
import { formatComments } from "../../src/report/remarks.ts";

// Prose is wrapped only on a terminal.
const { columns } = process.stdout;
beforeEach(() => void (process.stdout.columns = 80));
afterEach(() => void (process.stdout.columns = columns));

const visible = (text: string) => text.replace(/\s/g, "");

describe.each(LONG_TEXTS)("256 KiB of %s", (_, text) => {
  test("are quoted by a report with thousands of findings after them", () => {
    const file = { name: "k.ts", text: `${text}\nslip();` };
    const line = file.text.split("\n").length;
    const findings = Array.from({ length: 5000 }, (_, index) => ({
      rule: "slip",
      consequence: "warning",
      points: 0,
      message: `Slip ${index}.`,
      hint: null,
      line,
      column: null,
    }));
    const report = formatReport(file, { findings, tests: [] }, { verbose: true });
    expect(report.split(`${line} | slip();`)).toHaveLength(5001);
  });

  test("are printed whole in a comment and in a table", () => {
    const [comment] = formatComments({ name: "k.ts" }, [{ line: null, author: "Di", text }]);
    expect(visible(comment)).toBe(visible(`Di wrote: ${text}`));
    const table = formatTable([`${text}é`], [{ heading: "Text", cell: (cell) => cell }]);
    expect(table).toBe(`Text\n${text.replaceAll("\n", "\\n")}é`);
  });
});

test("the width of 256 KiB of unfinished escape sequences is found", () => {
  expect(widthOf("\x1b]".repeat(128 * 1024))).toBe(256 * 1024);
});
