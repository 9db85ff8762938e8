import { expect, test } from "vitest";
import { publishDueGrades } from "../src/grades/late-publisher.ts";
import { newCourse, pa1, refusalOf, RIGHT, WRONG } from "./course.ts";

/** The clock stands at 2027-01-10 12:00, a day after pa1 was due and closed. */
async function closedCourse() {
  const course = await newCourse();
  const body = { due: "2027-01-09 12:00", closes: "2027-01-09 12:00" };
  await course.admin.updateAssignment({ params: pa1, body });
  const ana = await course.addPerson("ana", "student", { section: "A01" });
  const ben = await course.addPerson("ben", "student", { section: "A01" });
  const cy = await course.addPerson("cy", "student", { section: "B02" });
  const dueOf = async (login, assignment = "pa1") =>
    (await course.admin.getStanding({ params: { assignment, login } })).deadline.dueAt;
  const extend = ({ params }, due) => course.admin.setExtension({ params, body: { due } });
  return { ...course, ana, ben, cy, dueOf, extend };
}

test("a section's extension covers both parts, and shortens nobody's", async () => {
  const { admin, dueOf } = await closedCourse();
  for (const name of ["pa3", "pa3-road"]) {
    await admin.createAssignment({ body: { name, graderVersion: name, due: "2027-02-01 12:00" } });
  }
  const params = { assignment: "pa3" };
  await admin.setExtension({
    params: { ...params, login: "ben" },
    body: { due: "2027-02-09 12:00" },
  });
  const group = { sections: ["a01"], allParts: true };
  const { warnings } = await admin.grantExtensions({
    params,
    body: { ...group, due: "2027-02-03 12:00" },
  });
  expect(warnings).toEqual(["A longer extension for pa3 stays, for 1 student: ben."]);
  expect(await dueOf("ana", "pa3-road")).toBe("2027-02-03T12:00:00.000Z");
  expect(await dueOf("ben", "pa3")).toBe("2027-02-09T12:00:00.000Z");
  expect(await dueOf("cy", "pa3")).toBe("2027-02-01T12:00:00.000Z");

  await admin.revokeExtensions({ params, body: group });
  expect(await dueOf("ana", "pa3-road")).toBe("2027-02-01T12:00:00.000Z");
});

test("one mistyped name refuses a whole list", async () => {
  const { admin, dueOf } = await closedCourse();
  const refusal = (group) =>
    refusalOf(admin.grantExtensions({ params: pa1, body: { ...group, due: "2027-01-20 12:00" } }));
  expect((await refusal({ logins: ["ana", "bem"] })).message).toContain('"bem"');
  expect((await refusal({ logins: ["ana"], sections: ["A1"] })).message).toContain("A01, B02");
  expect(await dueOf("ana")).toBe("2027-01-09T12:00:00.000Z");
});

test("a standing extension opens turn-ins, follows the class's deadline, and is never stored as an extension", async () => {
  const { admin, ana, ben, dueOf, work } = await closedCourse();
  await admin.setStandingExtension({ params: ana.params, body: { days: 2 } });
  expect((await ana.send(RIGHT)).lateDays).toBe(0);
  expect((await refusalOf(ben.send(RIGHT))).code).toBe("closed");
  await work();
  await admin.setMarks({ params: ana.params, body: { marks: [{ points: 1, comment: "Neat." }] } });
  expect((await refusalOf(admin.publishGrades({ params: pa1 }))).details.join()).toContain("ana");

  const { effects } = await admin.updateAssignment({
    params: pa1,
    body: { due: "2027-01-08 11:00" },
  });
  expect(await dueOf("ana")).toBe("2027-01-10T11:00:00.000Z");
  expect(effects.moves).toMatchObject([{ before: { score: 101 }, after: { score: 91 } }]);
  await admin.setStandingExtension({ params: ana.params, body: { days: 0 } });
  expect(await dueOf("ana")).toBe("2027-01-08T11:00:00.000Z");
});

test("a student whose extension runs sees what they saw before publishing, until it ends", async () => {
  const { admin, ana, ben, db, extend, now, setTime, work } = await closedCourse();
  await extend(ana, "2027-01-15 12:00");
  const { id } = await ana.send(WRONG);
  await work();
  await admin.addComment({ params: { id }, body: { text: "The ring of ten fails." } });
  const viewOfAna = async () => [
    await ana.listOwnStandings(),
    await ana.listAssignments(),
    await ana.getAssignment({ params: pa1 }),
    await ana.getSubmission({ params: { id } }),
  ];
  const before = await viewOfAna();

  const published = await admin.publishGrades({ params: pa1, body: { exceptExtended: true } });
  expect(published.withheld).toEqual(["ana"]);
  await publishDueGrades(db, now());
  expect(await viewOfAna()).toEqual(before);
  expect((await ben.getStanding({ params: ben.params })).grade.status).toBe("missing");
  expect((await refusalOf(ana.openRequest({ params: pa1, body: { text: "Why?" } }))).code).toBe(
    "closed",
  );
  const forCanvas = { query: { format: "canvas" } };
  expect((await admin.exportGrades({ params: pa1, ...forCanvas })).csv).not.toContain("ana");
  expect((await admin.exportGradeBook(forCanvas)).csv).not.toContain("ana");
  await ana.send(RIGHT);
  await work();

  setTime("2027-01-15T12:00:01Z");
  await publishDueGrades(db, now());
  const standing = await ana.getStanding({ params: ana.params });
  expect(standing.grade.score).toBe(100);
  expect(standing.requestsCloseAt).toBe("2027-01-22T12:00:01.000Z");

  // She has seen the hidden tests now, so more time does not reopen her turn-ins.
  await extend(ana, "2027-01-30 12:00");
  expect((await refusalOf(ana.send(WRONG))).code).toBe("closed");
});

test("publishing again leaves a grade withheld, unless it is forced", async () => {
  const { admin, ana, extend } = await closedCourse();
  await extend(ana, "2027-01-15 12:00");
  const publish = async (body) => (await admin.publishGrades({ params: pa1, body })).withheld;
  expect(await publish({ exceptExtended: true })).toEqual(["ana"]);
  expect(await publish({})).toEqual(["ana"]);
  await admin.unpublishGrades({ params: pa1 });
  expect(await publish({ exceptExtended: true })).toEqual(["ana"]);
  expect(await publish({ force: true })).toEqual([]);
  expect((await refusalOf(ana.send(RIGHT))).code).toBe("closed");
});
