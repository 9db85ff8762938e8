/** At these sizes, a reader whose time is quadratic does not finish. */
import { expect, test } from "vitest";
import { readRoster } from "../../src/roster/read.ts";

const SIZE = 256 * 1024;
/** A line may have 250,000 characters. */
const LINE = 249_000;
const read = (text, encoding = "utf8") => readRoster(Buffer.from(text, encoding));
const loginsIn = ({ entries }) => entries.map(({ login }) => login);

test.each([
  ["blank lines", "\n".repeat(SIZE)],
  ["carriage returns", "\r".repeat(SIZE)],
  ["lines of spaces", `${" ".repeat(LINE / 2)}\n`.repeat(3)],
  ["comments", `# ${"note ".repeat(25)}\n`.repeat(SIZE / 128)],
  ["one long comment", `# ${"a".repeat(LINE)}`],
])("a roster is read past 256 KiB of %s", (_, padding) => {
  const text = `Login,Name\nana,Ana Müller\n${padding}\nbo,Bo\n`;
  expect(loginsIn(read(text))).toEqual(["ana", "bo"]);
  expect(loginsIn(read(text, "latin1"))).toEqual(["ana", "bo"]);
});

test.each([" ", "a", "1", ",", '"', "<", "@"])(
  "one long line of %j ends in a roster or a refusal, wherever it stands",
  (unit) => {
    const line = `a${unit.repeat(LINE / unit.length)}b`;
    for (const text of [`${line}\nLogin\nana`, `Email,Name\n${line},`, `Login,Name\nana,${line}`]) {
      try {
        expect(read(text).entries).toHaveLength(1);
      } catch (error) {
        expect(error).toMatchObject({ code: "invalid" });
      }
    }
  },
);

test.each([
  ["empty headings", `Login,Status${",".repeat(LINE)}`],
  ["a long heading", `Login,Status ${"a ".repeat(LINE / 2)}`],
])("a header with %s is not searched again for each row", (_, header) => {
  const rows = Array.from({ length: 5000 }, (_, index) => `s${index},yes`);
  expect(read([header, ...rows].join("\n")).entries).toHaveLength(5000);
});

test("a letter with a pile of accents is refused", () => {
  expect(() => read(`Login,Name\nana,a${"\u0301\u0316".repeat(LINE / 2)}`)).toThrow(/Line 2/);
});
