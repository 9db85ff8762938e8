import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readRosterFile } from "../../src/roster/read-file.ts";

const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const row = (number, texts, attributes = "") => {
  const cells = texts.map(
    (text, index) => `<c r="${"ABC"[index]}${number}" t="inlineStr"><is><t>${text}</t></is></c>`,
  );
  return `<row r="${number}" ${attributes}>${cells.join("")}</row>`;
};
const classOf = (login) => row(1, ["Login"]) + row(2, [login]);

function workbook(...sheets) {
  const entries = sheets.map(({ tag }, index) => `<sheet ${tag} r:id="rId${index}"/>`);
  const links = sheets.map(
    ({ type = "worksheet" }, index) =>
      `<Relationship Id="rId${index}" Type="${RELATIONSHIPS}/${type}" Target="s${index}.xml"/>`,
  );
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONSHIPS}"><sheets>${entries.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
  };
  for (const [index, { rows = "", columns = "" }] of sheets.entries()) {
    parts[`xl/s${index}.xml`] = `<worksheet>${columns}<sheetData>${rows}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([at, xml]) => [at, strToU8(xml)])));
}
const loginsIn = ({ entries }) => entries.map(({ login }) => login);

test.each(["hidden", "veryHidden"])("a sheet that is %s is read only by name", async (state) => {
  const file = workbook(
    { tag: `name="Ana's > 2026" state="${state}"`, rows: classOf("old") },
    { tag: 'name="Chart"', type: "chartsheet" },
    { tag: 'name="This term"', rows: classOf("new") },
  );
  const roster = await readRosterFile(file, {});
  expect(loginsIn(roster)).toEqual(["new"]);
  expect(roster.warnings).toEqual([expect.stringContaining(`"Ana's > 2026" (hidden)`)]);
  expect(loginsIn(await readRosterFile(file, { sheet: "Ana's > 2026" }))).toEqual(["old"]);
});

test("a workbook whose only rows are on a hidden sheet is refused with the sheet's name", async () => {
  const file = workbook(
    { tag: 'name="Last year" state="hidden"', rows: classOf("old") },
    { tag: 'name="This term"' },
  );
  await expect(readRosterFile(file, {})).rejects.toThrow(/hidden sheets.*"Last year"/);
});

test("students on hidden rows are read, and named in a warning", async () => {
  const rows = [
    row(3, ["Login", "Name"]),
    row(4, ["ana", "Ana"], 'hidden="false"'),
    row(5, ["bo", "Bo"], 'hidden="1"'),
    row(6, [], 'hidden="1"'),
    row(8, ["cy", "Cy"], 'hidden="true"'),
    row(9, ["di", "Di"], 'ht="0" customHeight="1"'),
  ];
  const roster = await readRosterFile(workbook({ tag: 'name="A"', rows: rows.join("") }), {});
  expect(loginsIn(roster)).toEqual(["ana", "bo", "cy", "di"]);
  expect(roster.warnings).toEqual([
    expect.stringContaining(": bo (row 5), cy (row 8), di (row 9)."),
  ]);
});

test("a hidden column is named in a warning if it was read", async () => {
  const rows = row(1, ["Login", "Email", "Notes"]) + row(2, ["ana", "ana@example.edu", "None"]);
  const columns = '<cols><col min="2" max="3" hidden="1"/></cols>';
  const { warnings } = await readRosterFile(workbook({ tag: 'name="A"', rows, columns }), {});
  expect(warnings).toEqual([expect.stringMatching(/hidden.*: "Email"\.$/)]);
});

const SIZE = 256 * 1024;

test.each([
  ["blank lines", "\n".repeat(SIZE)],
  ["spaces", " ".repeat(SIZE)],
  ["comments", "<!-- -->".repeat(SIZE / 8)],
  ["spaces in a tag", `<row r="9" ${" ".repeat(SIZE)}/>`],
  ["one long line", `<row r="9" spans="${"a".repeat(SIZE)}"/>`],
])("256 KiB of %s is read in a sheet's XML", async (_, padding) => {
  const file = workbook({ tag: 'name="A"', rows: classOf("ana") + padding });
  expect(loginsIn(await readRosterFile(file, {}))).toEqual(["ana"]);
});
