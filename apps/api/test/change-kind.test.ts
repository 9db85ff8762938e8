import { expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { RIGHT, fileOf, newCourse, pa1, refusalOf } from "./course.ts";

const params = { assignment: "pa2" };
const toScheduler = { params, body: { graderVersion: "pa2" } };

/** pa2 was created without a grader, and Ana has turned in a right scheduler. */
async function mistakenCourse() {
  const course = await newCourse();
  const created = await course.admin.createAssignment({ body: { name: "pa2" } });
  const ana = await course.addPerson("ana");
  const file = fileOf(sampleText("pa2/correct/stride.ts"), "mykernel2.ts");
  const turnIn = await ana.turnIn({ params, file });
  await course.work();
  const standing = () => course.admin.getStanding({ params: { ...params, login: "ana" } });
  return { ...course, created, turnIn, standing };
}

test("an assignment of the wrong kind is mended, with its turn-ins and receipts kept", async () => {
  const { admin, created, turnIn, standing, work } = await mistakenCourse();
  expect(created).toMatchObject({
    kind: "context-switch",
    warnings: [expect.stringContaining("umix assignment set pa2 --grader pa2")],
  });
  expect((await standing()).grade.score).toBe(0);

  const { effects } = await admin.updateAssignment({ ...toScheduler, query: { dryRun: true } });
  expect(effects).toMatchObject({ applied: false, moves: [{ login: "ana", assignment: "pa2" }] });
  expect(effects.cautions.join()).toContain("graded again");
  expect((await admin.getAssignment({ params })).kind).toBe("context-switch");

  expect(await admin.updateAssignment(toScheduler)).toMatchObject({ kind: "scheduler" });
  await work();
  expect((await standing()).grade).toMatchObject({ score: 100, submissionId: turnIn.id });
  expect(await admin.verifyReceipt({ body: turnIn })).toEqual({ valid: true, stored: true });
  expect(Object.keys((await admin.getKit({ params })).files).join()).toContain("mykernel2");

  const [{ id }] = (await admin.listRegrades({ params })).regrades;
  expect((await refusalOf(admin.undoRegrade({ params: { id } }))).message).toContain("--grader");
});

test("the kind of an assignment whose turn-ins score changes only by force, and can change back", async () => {
  const { admin, addPerson, work } = await newCourse();
  const { graderVersion } = await admin.getAssignment({ params: pa1 });
  const ana = await addPerson("ana");
  await ana.send(RIGHT);
  await work();
  const slip = { params: pa1, body: { graderVersion: "pa4" } };
  expect((await refusalOf(admin.updateAssignment(slip))).code).toBe("needs-force");
  expect(await admin.updateAssignment({ ...slip, query: { force: true } })).toMatchObject({
    languages: ["c"],
  });

  const back = await admin.updateAssignment({ params: pa1, body: { graderVersion } });
  expect(back.languages.toSorted()).toEqual(["c", "typescript"]);
  await work();
  expect((await ana.grade()).score).toBe(100);
});

test.each([
  ["pa2-resit", "--grader pa2."],
  ["pa3-resit-road", "--grader pa3-road."],
  ["pa20", undefined],
  ["pa1-resit", undefined],
])("creating %s with the grader of pa1 warns of %s", async (name, advice) => {
  const { admin } = await newCourse();
  const { warnings } = await admin.createAssignment({ body: { name } });
  expect(warnings).toEqual(advice ? [expect.stringContaining(advice)] : []);
});
