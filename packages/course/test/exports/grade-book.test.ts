import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULT_POLICY, exportBookForCanvas, exportCsv, NO_ADJUSTMENTS } from "../../src/index.ts";

const now = "2027-02-01T12:00:00.000Z";
const PAST = "2027-01-20T12:00:00.000Z";
const FUTURE = "2027-02-10T12:00:00.000Z";

const assignmentWith = (changes) => ({
  ...DEFAULT_POLICY,
  name: "pa1",
  title: "pa1",
  maxScore: 100,
  ...changes,
});

function rowOf(login, score, extendedTo = null) {
  const extension = extendedTo && { dueAt: extendedTo, closesAt: null };
  return {
    member: { login, name: login, canvas: null },
    grade: { status: score === null ? "missing" : "graded", score },
    adjustments: { ...NO_ADJUSTMENTS, extension },
    counted: null,
  };
}

describe("--missing zero gives a student with no turn-in", () => {
  function exportOf(policy, extendedTo) {
    const rows = [rowOf("ana", null, extendedTo)];
    const { csv, warnings } = exportCsv(assignmentWith(policy), rows, { missing: "zero", now });
    return { score: parse(csv, { columns: true })[0].score, warnings };
  }

  test.each([
    ["before the assignment opens", { opensAt: FUTURE }, null],
    ["before the deadline", { dueAt: FUTURE }, null],
    ["during the grace period", { dueAt: "2027-02-01T11:50:00.000Z", graceMinutes: 10 }, null],
    ["before their extension ends", { dueAt: PAST }, FUTURE],
    ["during an extension that publishing cut short", { dueAt: PAST, publishedAt: now }, FUTURE],
  ])("no score %s", (_, policy, extendedTo) => {
    expect(exportOf(policy, extendedTo)).toEqual({
      score: "",
      warnings: ["The score is empty for 1 student whose work is not due yet: ana."],
    });
  });

  test.each([{ dueAt: PAST }, { dueAt: PAST, closesAt: FUTURE }, { dueAt: null }])(
    "a zero and a warning while they could still turn in: %j",
    (policy) => {
      expect(exportOf(policy, null)).toEqual({
        score: "0",
        warnings: ["The score is 0 for 1 student who could still turn in: ana."],
      });
    },
  );

  test.each([
    { dueAt: PAST, closesAt: PAST },
    { dueAt: PAST, publishedAt: now },
    { dueAt: FUTURE, publishedAt: now },
  ])("a zero without a warning once turn-ins have ended: %j", (policy) => {
    expect(exportOf(policy, null)).toEqual({ score: "0", warnings: [] });
  });
});

describe("the whole course's export for Canvas", () => {
  /** `table[column][student]` is a score, or null. Gives each file as its rows of cells. */
  function filesOf(table) {
    const columns = table.map((scores, column) => ({
      assignment: assignmentWith({ name: `pa${column}`, title: `pa${column}` }),
      rows: scores.map((score, student) => rowOf(`s${student}`, score)),
      warnings: [],
    }));
    const exported = exportBookForCanvas(columns, { now });
    return [exported, ...exported.furtherFiles].map(({ csv }) =>
      parse(csv)
        .toSpliced(1, 1)
        .map((cells) => cells.toSpliced(1, 4)),
    );
  }

  test("sends every grade once and no empty cell, in a file for each column and one more at most", () => {
    const scores = fc.array(fc.option(fc.nat(100), { freq: 3 }), { minLength: 4, maxLength: 4 });
    const property = fc.property(fc.array(scores, { minLength: 1, maxLength: 5 }), (table) => {
      const files = filesOf(table);
      const sent = files.flatMap(([[, ...headings], ...rows]) =>
        rows.flatMap(([login, ...cells]) =>
          cells.map((cell, at) => `${headings[at]} ${login} ${cell}`),
        ),
      );
      const grades = table.flatMap((column, at) =>
        column.flatMap((score, student) => (score === null ? [] : `pa${at} s${student} ${score}`)),
      );
      expect(sent.sort()).toEqual(grades.sort());
      expect(files.length).toBeLessThanOrEqual(table.length + 1);
    });
    fc.assert(property, { seed: 1 });
  });

  test("keeps every column in the first file, for the students who have every grade", () => {
    const files = filesOf([
      [100, 80],
      [90, null],
      [70, 60],
    ]);
    expect(files.map((rows) => rows.join(" "))).toEqual([
      "Student,pa0,pa1,pa2 s0,100,90,70",
      "Student,pa0,pa2 s1,80,60",
    ]);
  });

  test("has no file without rows where each student lacks some grade", () => {
    const files = filesOf([
      [100, null],
      [null, 80],
    ]);
    expect(files.map((rows) => rows.join(" "))).toEqual([
      "Student,pa0 s0,100",
      "Student,pa1 s1,80",
    ]);
  });
});
