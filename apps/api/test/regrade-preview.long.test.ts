import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { graderFiles, newCourse, pa1, RIGHT } from "./course.ts";

/** Ana's right kernel has 100, and the newest grader has 22 points for efficiency in place of 10. */
async function courseWithMoreEfficiency(kernel = RIGHT, change = (manifest) => manifest) {
  const course = await newCourse();
  const { admin, addPerson, work } = course;
  const ana = await addPerson("ana");
  await ana.send(kernel);
  await work();
  const files = await graderFiles((manifest) => {
    manifest.efficiencyPoints = 22;
    change(manifest);
  });
  await admin.publishGrader({ body: { files } });
  async function regrade(body = {}) {
    const { id } = await admin.startRegrade({ params: pa1, body });
    await work();
    return { params: { id } };
  }
  return { ...course, ana, regrade };
}

describe("a regrade's preview", () => {
  test("names the efficiency points, and the share that a late penalty takes", async () => {
    const { admin, regrade } = await courseWithMoreEfficiency();
    const request = await regrade();
    expect(await admin.previewRegrade(request)).toMatchObject({
      maxScores: { before: 100, after: 112 },
      changes: [{ delta: 12, tests: [], otherCauses: [{ name: "Efficiency points", delta: 12 }] }],
    });

    const body = { due: "2027-01-10 11:00", latePenaltyPercent: 50 };
    await admin.updateAssignment({ params: pa1, body });
    expect((await admin.previewRegrade(request)).changes[0].otherCauses).toEqual([
      { name: "Efficiency points", delta: 12 },
      { name: "The late penalty", delta: -6 },
    ]);
  });

  test("names the limit on deductions", async () => {
    const kernel = sampleText("pa1/deducted/library-routine.ts");
    const { admin, regrade } = await courseWithMoreEfficiency(kernel, (manifest) => {
      manifest.efficiencyPoints = 10;
      manifest.rules.maxDeduction = 4;
    });
    expect((await admin.previewRegrade(await regrade())).changes).toMatchObject([
      {
        delta: 6,
        otherCauses: [{ name: "The cap on total deductions, or the minimum score of 0", delta: 6 }],
      },
    ]);
  });

  test("says when the same grader was undone before", async () => {
    const { admin, regrade } = await courseWithMoreEfficiency();
    const first = await regrade();
    await admin.applyRegrade(first);
    await admin.undoRegrade(first);
    expect((await admin.previewRegrade(await regrade())).warnings).toContain(
      `Regrade ${first.params.id} used this same grader version, and was undone. Check that you mean to use it again.`,
    );
  });
});

describe("an applied regrade's record", () => {
  test("is not rewritten by later overrides or deadlines, and loses an erased student", async () => {
    const { admin, ana, regrade } = await courseWithMoreEfficiency();
    const request = await regrade();
    const { changes } = await admin.previewRegrade(request);
    expect(changes).toMatchObject([{ before: { score: 100 }, after: { score: 112 } }]);
    await admin.applyRegrade(request);

    await admin.setOverride({ params: ana.params, body: { score: 50, comment: "Copied" } });
    await admin.updateAssignment({ params: pa1, body: { due: "2027-01-09 12:00" } });
    const record = await admin.previewRegrade(request);
    expect([record.changes, record.unchanged]).toEqual([changes, 0]);

    await admin.updatePerson({ params: ana.params, body: { active: false } });
    await admin.erasePerson({ params: ana.params, body: { confirm: "ana" } });
    expect((await admin.previewRegrade(request)).changes).toEqual([]);
  });

  test("is worked out afresh, and says so, if a release applied it without keeping one", async () => {
    const { admin, regrade, sql } = await courseWithMoreEfficiency();
    const request = await regrade();
    await admin.applyRegrade(request);
    await sql("delete from regrade_changes; update regrades set unchanged = null");
    const { changes, warnings } = await admin.previewRegrade(request);
    expect(changes).toMatchObject([{ login: "ana", delta: 12 }]);
    expect(warnings[0]).toContain("kept no record");
  });
});

test("a student who is regraded alone is exported out of their own grader's points", async () => {
  const { admin, addPerson, regrade } = await courseWithMoreEfficiency();
  await addPerson("ben");
  await admin.applyRegrade(await regrade({ logins: ["ana"] }));
  const { csv, warnings } = await admin.exportGrades({ params: pa1 });
  expect(parse(csv, { columns: true })).toMatchObject([
    { score: "112", max_score: "112" },
    { score: "", max_score: "100" },
  ]);
  expect(warnings.join()).toContain("are out of 112, and the assignment is out of 100");
});
