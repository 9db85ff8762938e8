import { describe, expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { RIGHT, WRONG, fileOf, graderFiles, newCourse, pa1, refusalOf } from "./course.ts";

const publish = ({ admin }, params = pa1) => admin.publishGrades({ params, body: { force: true } });

describe("late days", () => {
  /** Ana has two, and is late for two assignments. Her late pa1 is better than her first. */
  async function lateTerm() {
    const course = await newCourse();
    const { admin } = course;
    await admin.updateCourseSettings({ body: { lateDays: 2 } });
    await admin.updateAssignment({ params: pa1, body: { due: "2027-01-11 12:00" } });
    await admin.createAssignment({
      body: { name: "next", title: "Next", due: "2027-01-12 12:00" },
    });
    const ana = await course.addPerson("ana");
    await ana.send(WRONG);
    course.setTime("2027-01-13T11:00:00Z");
    const before = await ana.getStanding({ params: ana.params });
    await ana.send(RIGHT);
    await ana.send(RIGHT, { params: { assignment: "next" } });
    await course.work();
    return { ...course, ana, before };
  }
  const scoresOf = async (admin) =>
    (await admin.getGradeBook()).students[0].grades.map(({ score }) => score);

  test("are told of beforehand, can be added to, and show in the whole course's export", async () => {
    const { admin, before } = await lateTerm();
    expect(before).toMatchObject({
      lateCost: expect.stringContaining("2 of your late days"),
      lateDays: { left: 2 },
    });
    expect(await scoresOf(admin)).toEqual([100, 90]);
    await admin.setExtraLateDays({ params: { login: "ana" }, body: { extra: 2 } });
    expect((await admin.exportGradeBook({ query: {} })).csv).toMatch(
      /pa1,next,late_days_used,late_days_left,total,percent\nana,.*,100,100,3,1,200,100\n/,
    );
  });

  test("that a regrade frees show in its preview, on the later assignment", async () => {
    const { admin, work } = await lateTerm();
    const files = await graderFiles((manifest) =>
      Object.assign(manifest, {
        partialCredit: 1,
        efficiencyPoints: 0,
        rubric: [{ ...manifest.rubric[0], tests: manifest.rubric[0].tests.slice(0, 1) }],
      }),
    );
    await admin.publishGrader({ body: { files } });
    const { id } = await admin.startRegrade({ params: pa1, body: {} });
    await work();
    expect((await admin.previewRegrade({ params: { id } })).knockOns).toMatchObject([
      { assignment: "next", before: { score: 90 }, after: { score: 100 } },
    ]);
  });

  test("the whole course's export for Canvas has no empty cell, which would erase a grade", async () => {
    const course = await lateTerm();
    await (await course.addPerson("ben")).send(RIGHT);
    await course.work();
    for (const assignment of ["pa1", "next"]) await publish(course, { assignment });
    const { csv, furtherFiles, warnings } = await course.admin.exportGradeBook({
      query: { format: "canvas" },
    });
    expect(csv.trimEnd().split("\n").slice(2)).toEqual(["ana,,,ana,,100,90"]);
    expect(furtherFiles).toEqual([
      { fileName: "grades-canvas-part2.csv", csv: expect.stringMatching(/\nben,,,ben,,100\n$/) },
    ]);
    expect(warnings[0]).toMatch(/split into 2 files.*: ben/);
  });

  test("the whole course's export lists a student who has turned in nothing once", async () => {
    const { admin, addPerson } = await lateTerm();
    await addPerson("ben");
    const { leftOut } = await admin.exportGradeBook({ query: {} });
    expect(leftOut).toEqual([{ login: "ben", reason: "missing" }]);
  });
});

async function gradedClass() {
  const course = await newCourse();
  const ana = await course.addPerson("ana");
  const ben = await course.addPerson("ben");
  const tess = await course.addPerson("tess", "ta");
  const uma = await course.addPerson("uma", "ta");
  const turnIns = [await ana.send(WRONG), await ben.send(`\n\n${WRONG}`)];
  await course.work();
  return { ...course, ana, ben, tess, uma, turnIns };
}

describe("a regrade request", () => {
  const ask = (student, body = {}) =>
    student.openRequest({ params: pa1, body: { text: "Why?", ...body } });

  test("can be made only for a time after publishing, about something in the report", async () => {
    const course = await gradedClass();
    expect((await refusalOf(ask(course.ana, { topic: "ring of ten" }))).code).toBe("closed");
    await publish(course);
    expect((await refusalOf(ask(course.ana, { topic: "nothing" }))).details).toContain(
      "ring of ten",
    );
    expect((await refusalOf(ask(course.ana, { text: "x".repeat(2001) }))).code).toBe("invalid");
    expect(await ask(course.ana, { topic: "Ring of Ten" })).toMatchObject({
      topic: "ring of ten",
      submissionId: course.turnIns[0].id,
    });
    course.setTime("2027-01-18T12:00:00Z");
    expect((await refusalOf(ask(course.ana))).message).toContain("has passed");
  });

  test("is seen by its student and staff alone, and goes when the student is erased", async () => {
    const course = await gradedClass();
    const { admin, ana, ben, tess } = course;
    await publish(course);
    const params = { id: (await ask(ana)).id };
    expect((await refusalOf(ben.answerRequest({ params, body: { text: "Me too" } }))).code).toBe(
      "not-found",
    );
    const counts = () =>
      Promise.all(
        [ana, ben, tess].map(
          async (one) => (await one.listRequests({ query: {} })).requests.length,
        ),
      );
    expect(await counts()).toEqual([1, 0, 1]);
    await admin.unpublishGrades({ params: pa1 });
    expect(await counts()).toEqual([0, 0, 1]);
    await admin.updatePerson({ params: { login: "ana" }, body: { active: false } });
    await admin.erasePerson({ params: { login: "ana" }, body: { confirm: "ana" } });
    expect(await course.sql("table request_messages")).toEqual([]);
  });

  test("keeps both answers of two TAs at once, and is reopened by the student's reply", async () => {
    const course = await gradedClass();
    await publish(course);
    const { id, messages } = await ask(course.ana);
    const answer = (by, body) => by.answerRequest({ params: { id }, body });
    const lastSeen = messages[0].id;
    const both = await Promise.all([
      answer(course.tess, { text: "One", lastSeen }),
      answer(course.uma, { text: "Two", lastSeen }),
    ]);
    expect(both.flatMap(({ warnings }) => warnings)).toHaveLength(1);
    expect((await answer(course.tess, { change: "resolve", lastSeen })).isOpen).toBe(true);
    expect((await answer(course.tess, { change: "resolve" })).isOpen).toBe(false);
    const reopened = await answer(course.ana, { text: "But" });
    expect([reopened.isOpen, reopened.messages.map(({ text }) => text).sort()]).toEqual([
      true,
      ["", "But", "One", "Two", "Why?"],
    ]);
  });
});

test("a comment for a diagnosis lands on each student's own line, and shows once published", async () => {
  const course = await gradedClass();
  const { ana, ben, tess, turnIns } = course;
  const commentsOf = async (student, { id }) =>
    (await student.getSubmission({ params: { id } })).comments;
  const { id } = await tess.commentOnDiagnosis({
    params: pa1,
    body: { diagnosis: "pid-in-a-local", text: "See lecture 3" },
  });
  expect(
    (
      await refusalOf(
        tess.addComment({ params: { id: turnIns[0].id }, body: { line: 999, text: "?" } }),
      )
    ).message,
  ).toContain("no line 999");
  expect(await commentsOf(ana, turnIns[0])).toBeUndefined();
  await publish(course);
  const [hers] = await commentsOf(ana, turnIns[0]);
  const [his] = await commentsOf(ben, turnIns[1]);
  expect(his.line).toBe(hers.line + 2);
  expect((await tess.removeComment({ params: { id }, query: {} })).turnIns).toBe(2);
});

test("the turn-ins that count are compared", async () => {
  const { admin, addPerson, work } = await newCourse();
  const params = { assignment: "pa3" };
  await admin.createAssignment({ body: { name: "pa3", graderVersion: "pa3" } });
  const text = sampleText("pa3/correct/ring-per-semaphore.ts");
  for (const login of ["ana", "ben"])
    await (await addPerson(login)).turnIn({ params, file: fileOf(`// ${login}\n${text}`) });
  await work();
  expect((await admin.findSimilar({ params })).pairs).toMatchObject([
    { a: "ana", b: "ben", similarity: 1 },
  ]);
});
