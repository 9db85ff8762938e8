/** Files as course sites export them, imported into a course that began with Canvas's grade book. */
import { parse } from "csv-parse/sync";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { describeDuplicateEmailOrId, planImport, readRosterFile } from "../../src/index.ts";
import { sampleText } from "../../../../test/support/samples.ts";

const read = (file, options = {}) => readRosterFile(Buffer.from(file), options);
const plan = async (file, people, options) =>
  planImport(await read(file, options), people, { deactivateMissing: false });
const membersOf = ({ writes }) => writes.map(({ member }) => member);
const sample = (layout) => sampleText(`rosters/${layout}.csv`);
const course = membersOf(
  await plan(
    'Student,ID,SIS User ID,SIS Login ID,Section\n"Example, Ana",901,A1,aexample,A00\n"Sample, Bo",902,A2,bsample,A00',
    [],
  ),
);

function workbookOf(
  sheets,
  cellOf = (text) => `t="inlineStr"><is><t>${text.replaceAll("&", "&amp;")}</t></is>`,
) {
  const names = Object.keys(sheets);
  const rowOf = (cells, row) =>
    `<row r="${row + 1}">${cells.map((text, column) => `<c r="${String.fromCharCode(65 + column)}${row + 1}" ${cellOf(text)}</c>`).join("")}</row>`;
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => `<Relationship Id="s${at}" Type="${type}/worksheet" Target="worksheets/s${at}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/s${at}.xml`,
        `<worksheet><sheetData>${parse(sheets[name], { relax_column_count: true }).map(rowOf).join("")}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])),
  );
}

test.each(["blackboard", "canvas", "gradescope", "moodle", "plain", "registrar"])(
  "%s's roster gives the same class as a workbook",
  async (layout) => {
    const workbook = workbookOf({ Notes: "Nothing here", Class: sample(layout) });
    expect((await plan(workbook, [])).writes).toEqual((await plan(sample(layout), [])).writes);
  },
);

test("an archive that is no workbook is refused with what to do", async () => {
  await expect(read(zipSync({ "a.csv": strToU8("") }))).rejects.toThrow(/workbook.*CSV UTF-8/);
});

test("a workbook past its unpacked size is refused", async () => {
  const workbook = workbookOf({ Class: `email\n${"a".repeat(60_000)}@example.edu` });
  await expect(read(workbook, { maxBytes: 10_000 })).rejects.toThrow(
    /over the limit of 50,000 bytes/,
  );
});

test("in Canvas's class roster, the student id is the SIS id", async () => {
  const file =
    "Student Name,Student ID,Student SIS ID,Email,Section Name\nAna Example,901,A1,ana@example.edu,A00";
  expect(membersOf(await plan(file, course))).toMatchObject([
    { login: "aexample", studentId: "A1" },
  ]);
});

test("rows that say dropped or withdrawn enrol nobody, and are listed", async () => {
  const file =
    "Name,Campus Email (primary),Student ID,Enrollment Status\nBo Sample,bsample@example.edu,A2,Dropped\nCy New,cy@example.edu,A3,W\nDi New,di@example.edu,A4,Enrolled";
  const result = await plan(
    file,
    course.map((member) => ({ ...member, active: false })),
  );
  expect(membersOf(result)).toMatchObject([{ login: "di" }]);
  expect(result.skipped.map(({ line }) => line)).toEqual([2, 3]);
  expect(result.warnings.join()).toMatch(
    /"Campus Email \(primary\)" was read as each student's email/,
  );
});

test.each([
  [
    "a row for each section",
    "Name,Email,Section\nCy New,cy@example.edu,LEC\nCy New,cy@example.edu,DIS",
    { login: "cy", section: "DIS, LEC" },
  ],
  [
    "a student who was renamed",
    "login,name,email,student id\nastone,Ana Stone,astone@example.edu,A1",
    { login: "aexample", name: "Ana Stone" },
  ],
  [
    "Moodle in German",
    "Vorname,Nachname,Matrikelnummer,E-Mail-Adresse\nCy,New,7,cy@example.edu",
    { login: "cy", name: "Cy New", studentId: "7" },
  ],
  [
    "Brightspace",
    "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n#007,#cy,New,Cy,#",
    { login: "cy", name: "Cy New", studentId: "007" },
  ],
  ["a list of addresses", "Cy New <cy@example.edu>;", { login: "cy", name: "Cy New" }],
])("%s gives one student", async (_, file, student) => {
  expect(membersOf(await plan(file, course))).toMatchObject([student]);
});

test("a guest in Canvas's grade book is skipped with a warning", async () => {
  const result = await plan(
    'Student,ID,SIS User ID,SIS Login ID\n"New, Cy",903,A3,cy\n"Guest, Gil",970,,',
    course,
  );
  expect(membersOf(result)).toMatchObject([{ login: "cy" }]);
  expect(result.warnings.join()).toContain("Gil Guest");
});

test("unknown headings are shown, and the user names the columns", async () => {
  const file = "Wer;Wo;Nr\nCy New;cy@example.edu;7";
  const refusal = await read(file).catch((error) => [error.message, ...error.details].join("\n"));
  expect(refusal).toMatch(/Wer[^]*Wo[^]*Nr/);
  const named = { nameColumn: "wer", emailColumn: "Wo", studentIdColumn: "3" };
  expect(membersOf(await plan(file, [], { named }))).toMatchObject([
    { login: "cy", name: "Cy New", studentId: "7" },
  ]);
});

test("an email that is in use, in another letter case, is refused", () => {
  const ana = { ...course[0], email: "ana@example.edu" };
  expect(
    describeDuplicateEmailOrId(null, { ...course[1], email: "Ana@Example.edu" }, [ana]),
  ).toMatch(/aexample .* has that email/);
  expect(describeDuplicateEmailOrId(ana, { ...ana, name: "Ana Stone" }, [ana])).toBeNull();
});
