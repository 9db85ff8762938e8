import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { describe, expect, test } from "vitest";
import { sampleText } from "../../../../test/support/samples.ts";
import { readRoster } from "../../src/roster/read.ts";

const LAYOUTS = ["Blackboard", "Canvas", "Gradescope", "Moodle", "Plain", "Registrar"];
const CLASS = [
  ["aexample", "Ana Example", "A00000001"],
  ["bmuller", "Bo Müller", "A00000002"],
  ["cosample", "Cé O'Sample", "A00000003"],
];

const sample = (layout) => sampleText(`rosters/${layout.toLowerCase()}.csv`);
const read = (file, options) => readRoster(Buffer.from(file), options);
const studentsIn = (file, options) =>
  read(file, options).entries.map(({ login, name, studentId }) => [login, name, studentId]);
const latin1 = (text) => Buffer.from(text, "latin1");

function refusalOf(file, options) {
  try {
    read(file, options);
  } catch (error) {
    return [error.message, ...error.details].join("\n");
  }
  throw new Error("The roster was accepted.");
}

function resaved(text, options, change = (cells) => cells) {
  const rows = parse(text, { relax_column_count: true });
  const width = Math.max(...rows.map((cells) => cells.length));
  const padded = rows.map((cells) => Array.from({ length: width }, (_, at) => cells[at] ?? ""));
  return stringify(padded.map(change), options);
}

const SAVED_AS = {
  "it is": (text) => text,
  "UTF-8 with a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16 with tabs": (text) =>
    Buffer.from(`\ufeff${resaved(text, { delimiter: "\t" })}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252 with semicolons": (text) => latin1(resaved(text, { delimiter: ";" })),
  "Mac Roman with CR": (text) =>
    latin1(text.replace("ü", "\x9f").replace("é", "\x8e").replaceAll("\n", "\r")),
  "MS-DOS": (text) =>
    latin1(`${text.replace("ü", "\x81").replace("é", "\x82").replaceAll("\n", "\r\n")}\x1a`),
  "UTF-8 with one row pasted from Windows-1252": (text) =>
    latin1(Buffer.from(text).toString("latin1").replace("Ã©", "é")),
  "decomposed accents": (text) => text.normalize("NFD"),
  "all quoted, with a separator line": (text) =>
    `sep=|\n${resaved(text, { delimiter: "|", quoted: true, quoted_empty: true })}`,
  "spaces after the commas": (text) => resaved(text, { delimiter: ", ", quoted_match: "," }),
  "columns reversed": (text) => resaved(text, {}, (cells) => cells.toReversed()),
  "titles and empty rows": (text) =>
    `CSE 120 "Winter\nEmail,staff@example.edu\n\n${text.replaceAll("\n", "\n,,,\n \n")}Total: 3\n`,
};

describe.each(LAYOUTS)("the %s layout", (layout) => {
  test.each(Object.keys(SAVED_AS))("gives the same students, accents intact, as %s", (form) => {
    const file = SAVED_AS[form](sample(layout));
    expect(studentsIn(file)).toEqual(CLASS);
    expect(read(file).layout).toBe(layout);
  });

  test("is recognised in capitals", () => {
    const { entries } = read(sample(layout).toUpperCase());
    expect(entries.map(({ login }) => login)).toEqual(CLASS.map(([login]) => login));
  });
});

describe("rows that are not students", () => {
  test("Canvas's posting policy, points possible and test student", () => {
    expect(read(sample("Canvas")).skipped.map(({ line }) => line)).toEqual([2, 3, 7]);
  });

  test("Gradescope's staff", () => {
    expect(read(sample("Gradescope")).skipped).toEqual([{ line: 5, reason: 'Its role is "TA".' }]);
  });

  test("the titles and header of a second section", () => {
    const second = sample("Registrar")
      .replaceAll("100001", "100002")
      .replace(",A00,", ",B00,")
      .replaceAll("A0000000", "A0000001")
      .replaceAll("@", "2@");
    const sections = read(`${sample("Registrar")}\ufeff${second}`).entries.map(
      (one) => one.section,
    );
    expect(sections).toEqual(["A00", "A00", "A00", "B00", "B00", "B00"]);
  });

  test("a total, but not a student whose login is an ordinary word", () => {
    expect(studentsIn("login,student id\npage,17\nTotal,1\n")).toEqual([["page", null, "17"]]);
  });
});

describe("cells", () => {
  test.each([
    ["000123", "000123"],
    ['"=""000123"""', "000123"],
    ['="000123"', "000123"],
    ["'000123", "000123"],
    ["123.0", "123"],
    ["#N/A", null],
  ])("the id %s is %s", (cell, studentId) => {
    expect(studentsIn(`login,student id\nana,${cell}`)).toEqual([["ana", null, studentId]]);
  });

  test.each([
    ['"de la Muestra, Ana María"', "Ana María de la Muestra"],
    ['"Example, Jr., Bo"', "Bo Example Jr."],
    ['"Bo Example, Jr."', "Bo Example, Jr."],
    ['Ana "Annie" Example', 'Ana "Annie" Example'],
    ['"Ana\nExample"', "Ana Example"],
    ["Null", "Null"],
    ['"=SUM(1,2)"', "=SUM(1,2)"],
    ["'=1+1", "=1+1"],
    ["见本 例", "见本 例"],
  ])("the name %s is %s", (cell, name) => {
    expect(studentsIn(`login,name\nana,${cell}`)).toEqual([["ana", name, null]]);
  });

  test("without a login column, the login is the email's local part in lower case", () => {
    const [entry] = read("Email\nAna <Ana.Example@Example.edu>").entries;
    expect(entry).toMatchObject({ login: "ana.example", email: "Ana.Example@Example.edu" });
  });
});

describe("code pages", () => {
  test.each([
    ["Bo O\x92Sample", "Bo O’Sample"],
    ["\x8aime \x8eorzak", "Šime Žorzak"],
    ["JO\xc3O MU\xd1OZ", "JOÃO MUÑOZ"],
    ["\xd8yvind Gon\xe7alves", "Øyvind Gonçalves"],
    ["Ana Mu\x96oz Garc\x92a", "Ana Muñoz García"],
    ["Ana Mu\xa4oz Garc\xa1a", "Ana Muñoz García"],
  ])("%j is %s", (bytes, name) => {
    const { entries, warnings } = read(latin1(`login,name\nana,${bytes}`));
    expect(entries[0].name).toBe(name);
    expect(warnings).toEqual([expect.stringContaining(`line 2 is "${name}"`)]);
  });

  test("one that is not Western has to be named", () => {
    const file = latin1("login,name\nana,\xc0\xed\xed\xe0");
    expect(refusalOf(file)).toMatch(/Line 2 .* specify its encoding/);
    expect(studentsIn(file, { encoding: "windows-1251" })).toEqual([["ana", "Анна", null]]);
    expect(refusalOf(file, { encoding: "klingon" })).toMatch(/not a known encoding/);
  });

  test("accents that were lost earlier are pointed out", () => {
    expect(read("login,name\nbo,Bo MÃ¼ller").warnings[0]).toMatch(/already garbled.*line 2/);
  });
});

describe("a bad roster is refused whole", () => {
  const header = "login,name,email,student id\n";

  test.each([
    ["ana,Ana,,1\n\nANA,Ann,,2", 'Line 4: the login "ana" is also on line 2.'],
    ['ana,"Ana\nExample",,1\nbo,Bo,,1', 'Line 4: the student id "1" is also on line 2.'],
    [",Ana,ana@a.edu,1\n,Ann,ANA@a.edu,2", 'Line 3: the email "ANA@a.edu" is also on line 2.'],
    ["ana,Example, Ana,ana@example.edu,1", "Line 2: it has 5 cells, and the header has 4."],
    [",Ana Example,,1", "Line 2: it has neither a login nor an email address."],
    ["ana,Ana,ana at example.edu,1", 'Line 2: "ana at example.edu" is not an email address.'],
    ["../ana,Ana,,1", 'Line 2: "../ana" is not a valid login'],
    ["ana,Ana,,1.23457E+11", "Line 2: a spreadsheet has rounded the student id"],
    ["ana,\x1b[31mAna,,1", 'Line 2: the name "\\u001b[31mAna" holds a control character.'],
    ['ana,Ana,,1\n\n\nbo,"Bo,,2\ncy,Cy,,3', "Line 5: a quotation mark"],
    ['ana,"Ana,,1\nbo,Bo",,2', "Line 2: a quotation mark"],
    ["", "a header, but no students"],
  ])("%j", (rows, problem) => {
    expect(refusalOf(header + rows)).toContain(problem);
  });

  test.each([
    ["", /is empty/],
    ["login,role\nana,Student\nbo,Hörer", /Line 3: the role "Hörer" is not known/],
    ["login\n".padEnd(300_000, ",a"), /Line 2 is over 250,000 characters/],
    ["Ana Example,ana@example.edu", /no header with a login or an email/],
    [
      "email,name,Email\na@example.edu,A,b@example.edu",
      /Two of the roster.s columns are headed "email"/,
    ],
  ])("file %#", (file, problem) => {
    expect(refusalOf(file)).toMatch(problem);
  });

  test("past a limit, which it names", () => {
    expect(refusalOf(Buffer.alloc(10 * 2 ** 20 + 1))).toMatch(/at most 10 MiB/);
    expect(refusalOf(sample("Canvas"), { maxRows: 2 })).toMatch(/at most 2 rows/);
    expect(studentsIn(sample("Canvas"), { maxRows: 3 })).toEqual(CLASS);
  });
});
