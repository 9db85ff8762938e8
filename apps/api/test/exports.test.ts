import { statusOfGrade } from "#protocol";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { newCourse, pa1 } from "./course.ts";

test("in mid-term, the course's export gives zeros only for work that is due", async () => {
  const { admin, addPerson } = await newCourse();
  await admin.updateAssignment({ params: pa1, body: { due: "2027-01-09 12:00" } });
  await admin.createAssignment({ body: { name: "next", due: "2027-01-20 12:00" } });
  await addPerson("ana");
  const ben = await addPerson("ben");
  await admin.setExtension({ params: ben.params, body: { due: "2027-01-11 12:00" } });

  const { csv, warnings } = await admin.exportGradeBook({ query: { missing: "zero" } });
  expect(parse(csv, { columns: true })).toMatchObject([
    { login: "ana", pa1: "0", next: "" },
    { login: "ben", pa1: "", next: "" },
  ]);
  expect(warnings).toEqual([
    "pa1: The score is empty for 1 student whose work is not due yet: ben.",
    "pa1: The score is 0 for 1 student who could still turn in: ana.",
    "next: The score is empty for the whole class, whose work is not due yet.",
  ]);
});

test("work is shown as not due until the student's own deadline, and exported as missing", async () => {
  const { admin, addPerson } = await newCourse();
  await admin.updateAssignment({ params: pa1, body: { due: "2027-01-09 12:00" } });
  await addPerson("ana");
  const ben = await addPerson("ben");
  await admin.setExtension({ params: ben.params, body: { due: "2027-01-11 12:00" } });

  const book = await admin.getGradeBook();
  const list = await admin.listStudents({ params: pa1 });
  expect(book.students.map(({ grades }) => statusOfGrade(grades[0]))).toEqual([
    "missing",
    "not due",
  ]);
  expect(list.students.map(({ grade }) => statusOfGrade(grade))).toEqual(["missing", "not due"]);
  const { grade } = await admin.getStanding({ params: ben.params });
  expect(grade).toMatchObject({ status: "missing", notDue: true });
  const { counts } = await admin.getOverview({ params: pa1 });
  expect(counts).toMatchObject({ missing: 2, notDue: 1 });
  const { csv } = await admin.exportGrades({ params: pa1 });
  expect(parse(csv, { columns: true })).toMatchObject([
    { status: "missing" },
    { status: "missing" },
  ]);
});

test.each(["csv", "canvas"])(
  "the course's export as %s has every warning of the assignment's",
  async (format) => {
    const { admin, addPerson } = await newCourse();
    const ana = await addPerson("ana");
    await addPerson("ben");
    await admin.setOverride({ params: ana.params, body: { score: 150, comment: "A slip" } });
    await admin.publishGrades({ params: pa1, body: { force: true } });

    const one = await admin.exportGrades({ params: pa1, query: { format } });
    const whole = await admin.exportGradeBook({ query: { format } });
    expect(one.warnings.join()).toContain("ana (150)");
    expect(whole.warnings).toEqual(one.warnings.map((warning) => `pa1: ${warning}`));
  },
);
