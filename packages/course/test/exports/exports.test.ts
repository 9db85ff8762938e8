import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import {
  DEFAULT_POLICY,
  exportCanvas,
  exportCsv,
  NO_ADJUSTMENTS,
  planImport,
  tokensCsv,
} from "../../src/index.ts";
import { readRoster } from "../../src/roster/read.ts";
import { sampleBytes } from "../../../../test/support/samples.ts";

const policy = { ...DEFAULT_POLICY, publishedAt: "2027-02-01T12:00:00.000Z" };
const assignment = { ...policy, name: "pa1", title: "Context switch", maxScore: 100 };
const canvas = readRoster(sampleBytes("rosters/canvas.csv"));
const { canvasColumns } = canvas;
const members = planImport(canvas, [], { deactivateMissing: false }).writes.map(
  (one) => one.member,
);

/** Each result is a score or a status. */
function rowsWith(results, change = {}) {
  return results.map((result, index) => {
    const score = typeof result === "number" ? result : null;
    const status = score === null ? result : "graded";
    const grade = { status, score, submissionId: null, reason: "", lateDays: 0, penaltyPercent: 0 };
    return {
      member: { ...members[index], ...change },
      grade,
      adjustments: NO_ADJUSTMENTS,
      counted: null,
    };
  });
}

const lastCells = ({ csv }) => parse(csv).map((cells) => cells.at(-1));
const scoresIn = ({ csv }) => parse(csv, { columns: true }).map(({ score }) => score);

test("a student with no turn-in is listed, with a zero only on request", () => {
  const rows = rowsWith([87.5, 0, "missing"]);
  expect(scoresIn(exportCsv(assignment, rows, {}))).toEqual(["87.5", "0", ""]);
  expect(exportCsv(assignment, rows, {}).warnings).toEqual([expect.stringContaining("cosample")]);
  expect(scoresIn(exportCsv(assignment, rows, { missing: "zero" }))).toEqual(["87.5", "0", "0"]);
});

test("a grade that is pending or in error is never a zero, and the export says whose", () => {
  const rows = rowsWith(["pending", "error", 50]);
  const options = { missing: "zero", canvasColumns };
  const [csv, gradeBook] = [exportCsv, exportCanvas].map((make) => make(assignment, rows, options));
  expect(scoresIn(csv)).toEqual(["", "", "50"]);
  expect(lastCells(gradeBook).slice(2)).toEqual(["50"]);
  for (const { unresolved, warnings } of [csv, gradeBook]) {
    expect(unresolved.map(({ login }) => login)).toEqual(["bmuller", "aexample"]);
    expect(warnings.join()).toMatch(/grading failed.*bmuller.*pending.*aexample/);
  }
});

test.each(["=1+1", "+1", "-1", "@SUM(A1)"])("the name %s stays text in every export", (name) => {
  const rows = rowsWith([50], { name, canvas: { ...members[0].canvas, student: name } });
  const files = [
    exportCsv(assignment, rows, {}).csv,
    exportCanvas(assignment, rows, {}).csv,
    exportCanvas(assignment, rowsWith([50], { login: name, canvas: null }), {}).csv,
    tokensCsv([{ login: "ana", name, email: null, token: "secret" }]),
  ];
  for (const file of files) expect(parse(file).at(-1)).toContain(`'${name}`);
  expect(readRoster(Buffer.from(files[0])).entries[0].name).toBe(name);
});

test("a semicolon cannot start a new cell in a spreadsheet that splits there", () => {
  expect(exportCsv(assignment, rowsWith([1], { name: "A;=1" }), {}).csv).toContain('"A;=1"');
});

test.each([exportCsv, exportCanvas])("%o names everyone it leaves out, however many", (write) => {
  const [row] = rowsWith(["missing"]);
  const rows = Array.from({ length: 600 }, (_, n) => ({
    ...row,
    member: { ...row.member, login: `s${n}` },
  }));
  const { leftOut, warnings } = write(assignment, rows, { inactive: [members[1]] });
  expect(leftOut).toHaveLength(601);
  expect(warnings.join()).toMatch(/s598, s599\..*no longer in the course: bmuller/);
});

describe("a student who is excused in Canvas", () => {
  const excused = { canvas: { ...members[0].canvas, excused: ["5001"] } };
  const options = { missing: "zero", canvasColumns };

  test.each([exportCsv, exportCanvas])("gets no zero from %o", (write) => {
    const { csv, leftOut } = write(assignment, rowsWith(["missing"], excused), options);
    expect(parse(csv).flat()).not.toContain("0");
    expect(leftOut).toEqual([{ login: "aexample", reason: "excused" }]);
  });

  test("gets a zero for another assignment", () => {
    const rows = rowsWith(["missing"], { canvas: { ...members[0].canvas, excused: ["7"] } });
    expect(lastCells(exportCanvas(assignment, rows, options)).slice(2)).toEqual(["0"]);
  });

  test("stays excused after turning in, until staff override the grade", () => {
    const [row] = rowsWith([40], excused);
    expect(exportCanvas(assignment, [row], options).leftOut).toHaveLength(1);
    const overridden = { ...row, grade: { ...row.grade, overridden: true } };
    expect(exportCanvas(assignment, [overridden], options)).toMatchObject({
      leftOut: [],
      warnings: [expect.stringMatching(/replace the excusal.*aexample/)],
    });
  });

  test("is warned of, where no grade book has said who is", () => {
    const rows = rowsWith(["missing"], { canvas: { ...members[0].canvas, excused: undefined } });
    expect(exportCanvas(assignment, rows, options).warnings.join()).toMatch(
      /aexample.*excused \(EX\)/,
    );
  });
});

describe("the grade book for Canvas", () => {
  const headingFor = (headings, column) => {
    const known = headings.map((heading) => ({ heading, pointsPossible: 100 }));
    return lastCells(exportCanvas(assignment, [], { canvasColumns: known, column }))[0];
  };

  test("gives back Canvas's own cells and column", () => {
    expect(exportCanvas(assignment, rowsWith([100, 55.5]), { canvasColumns })).toMatchObject({
      csv:
        "Student,ID,SIS User ID,SIS Login ID,Section,PA1 (5001)\n" +
        "    Points Possible,,,,,100\n" +
        '"Example, Ana",101,A00000001,aexample,A00,100\n' +
        '"Müller, Bo",102,A00000002,bmuller,A00,55.5\n',
      warnings: [],
    });
  });

  test("without Canvas's ids a row holds the login, and never a name", () => {
    const { csv, warnings } = exportCanvas(assignment, rowsWith([90], { canvas: null }), {});
    expect(parse(csv).at(-1)).toEqual(["aexample", "", "", "aexample", "", "90"]);
    expect(warnings[0]).toMatch(/not known for 1 student: aexample/);
  });

  test("leaves out a student whose login is someone else's in Canvas", () => {
    const inactive = [{ ...members[1], canvas: { ...members[1].canvas, sisLoginId: "AExample" } }];
    const exported = exportCanvas(assignment, rowsWith([90], { canvas: null }), { inactive });
    expect(parse(exported.csv)).toHaveLength(2);
    expect(exported.leftOut[0]).toEqual({ login: "aexample", reason: "ambiguous" });
  });

  test("a student who has left Canvas cannot pass their grade to a namesake", () => {
    const rows = rowsWith([10, 20]);
    rows[1].member.canvas = { ...members[1].canvas, student: "Example, Ana" };
    expect(parse(exportCanvas(assignment, rows, {}).csv).slice(2)).toEqual([
      ["Example, Ana (aexample)", "101", "A00000001", "aexample", "A00", "10"],
      ["Example, Ana (bmuller)", "102", "A00000002", "bmuller", "A00", "20"],
    ]);
  });

  test("has no empty score, which would erase a grade, and names whom it leaves out", () => {
    const rows = rowsWith(["missing", "pending", "error"]);
    const { csv, leftOut, warnings } = exportCanvas(assignment, rows, { canvasColumns });
    expect(parse(csv)).toHaveLength(2);
    expect(leftOut.map(({ reason }) => reason)).toEqual(["missing", "pending", "error"]);
    expect(warnings.join()).toMatch(
      /grading failed.*cosample.*pending.*bmuller.*turn-in: aexample.*no grade to send/,
    );
  });

  test("says which column it took, when that only begins with the name", () => {
    const warningsFor = (heading) =>
      exportCanvas(assignment, rowsWith([1]), { canvasColumns: [{ heading, pointsPossible: 100 }] })
        .warnings;
    expect(warningsFor("PA1 quiz (1)")).toEqual([expect.stringContaining('into "PA1 quiz (1)"')]);
    expect(warningsFor("PA 1.5 (1)")).toEqual([expect.stringContaining("has a column called")]);
  });

  test("finds the column by name or title, and does not guess between two", () => {
    expect(headingFor(["PA10 (1)", "PA 1: Switching (2)"])).toBe("PA 1: Switching (2)");
    expect(headingFor(["PA1 quiz (1)", "Context Switch (2)"])).toBe("Context Switch (2)");
    expect(headingFor(["PA1 quiz (1)", "PA1 code (2)"], "pa1 code")).toBe("PA1 code (2)");
    expect(() => headingFor(["PA1 quiz (1)", "PA1 code (2)"])).toThrow(/More than one/);
  });

  test("refuses a column that Canvas would ignore", () => {
    expect(() => headingFor([], "Final Score")).toThrow(/as a computed total/);
  });

  test("says when Canvas has other points possible", () => {
    const { warnings } = exportCanvas({ ...assignment, maxScore: 50 }, rowsWith([1]), {
      canvasColumns,
    });
    expect(warnings).toEqual([expect.stringContaining("100 points in Canvas")]);
  });
});
