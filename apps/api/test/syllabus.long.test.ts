/** Marks by hand, weights, extensions for many, and grades that are withheld until one ends. */
import { marksAsFields } from "#protocol";
import { expect, test } from "vitest";
import { publishDueGrades } from "../src/grades/withheld-grade-publisher.ts";
import { newCourse, pa1, refusalOf, RIGHT, WRONG } from "./course.ts";

const style = { ...pa1, item: "style" };

/** Ana has turned in a right kernel a day late, which earns 90. Style is worth 5 more points. */
async function markedCourse() {
  const course = await newCourse();
  const { admin } = course;
  const ana = await course.addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: { due: "2027-01-10 11:00" } });
  await admin.setItem({ params: style, body: { points: 5 } });
  await ana.send(RIGHT);
  await course.work();
  const mark = (...marks) => admin.setMarks({ params: ana.params, body: { marks } });
  return { ...course, ana, mark };
}

test("marks come after the penalty, and leave the rest of the grade live through a regrade", async () => {
  const { admin, ana, mark, work } = await markedCourse();
  expect((await admin.getAssignment({ params: pa1 })).maxScore).toBe(105);
  const { effects } = await mark(
    { item: "Style", points: 4 },
    { points: -2.5, comment: "No name." },
  );
  expect(effects.moves).toMatchObject([{ before: { score: 90 }, after: { score: 91.5 } }]);

  await admin.setExtension({ params: ana.params, body: { due: "2027-01-11 11:00" } });
  expect((await ana.grade()).score).toBe(101.5);

  const { id } = await admin.startRegrade({ params: pa1, body: {} });
  await work();
  await admin.applyRegrade({ params: { id } });
  expect((await ana.grade()).score).toBe(101.5);

  const [heading, line] = (await admin.exportGrades({ params: pa1 })).csv.split("\n");
  expect(heading).toMatch(/,item: style,adjustment$/);
  expect(line).toMatch(/,101.5,105,graded,100,.*,4,-2.5$/);
});

test("a new weight names the percentages that it moves, and a dry run changes none", async () => {
  const { admin, ana } = await markedCourse();
  await admin.createAssignment({ body: { name: "quiz" } });
  const override = { score: 50, comment: "Oral." };
  await admin.setOverride({ params: { ...ana.params, assignment: "quiz" }, body: override });
  const request = { params: pa1, query: { dryRun: true }, body: { weight: 3 } };
  // 90 of 105 is 85.714%. (85.714 + 50) / 2 becomes (3 × 85.714 + 50) / 4.
  expect((await admin.updateAssignment(request)).warnings).toEqual([
    "This changes the course percentage of 1 student: ana (67.86% to 76.79%).",
  ]);
  expect((await admin.getGradeBook()).students[0].percent).toBe(67.86);
});

test("a new item names the percentages that it moves, and the overrides that it leaves short", async () => {
  const { admin, ana } = await markedCourse();
  await admin.setOverride({ params: ana.params, body: { score: 105, comment: "Oral." } });
  const { warnings } = await admin.setItem({ params: style, body: { points: 25 } });
  expect(warnings).toEqual([
    "This changes the course percentage of 1 student: ana (100% to 84%).",
    expect.stringContaining("Check the override of 1 student: ana."),
  ]);
});

test("a student learns nothing of marks until publishing, which names who is unmarked", async () => {
  const { admin, ana, mark } = await markedCourse();
  const before = await ana.getStanding({ params: ana.params });
  await mark({ points: -200, comment: "Copied." });
  expect(await ana.getStanding({ params: ana.params })).toEqual(before);

  const { warnings } = await admin.publishGrades({ params: pa1 });
  expect(warnings).toContain(
    "The item style is not marked, and so counts as 0, for 1 student: ana.",
  );
  const { grade, adjustments } = await ana.getStanding({ params: ana.params });
  expect(grade.score).toBe(0);
  expect(grade.reason).toContain("Staff have not marked style yet. Staff took off 200 points.");
  expect(adjustments.marks[0].comment).toBe("Copied.");
});

test("without a turn-in, only an adjustment upwards gives a grade", async () => {
  const { admin, addPerson } = await markedCourse();
  const { params } = await addPerson("ben");
  const idle = await admin.setMarks({ params, body: { marks: [{ item: "style", points: 3 }] } });
  expect(idle.grade.status).toBe("missing");
  expect(idle.warnings).toEqual([
    "The mark for style has no effect until the student has a turn-in that counts towards their grade.",
  ]);
  const marks = [{ points: 20, comment: "Explained it aloud." }];
  expect((await admin.setMarks({ params, body: { marks } })).grade.score).toBe(20);
});

test("erasing a student takes their marks and extensions out of the log, and leaves the others'", async () => {
  const { admin, ana, addPerson, mark, sql } = await markedCourse();
  await addPerson("ben");
  await mark({ item: "style", points: 4, comment: "A private remark." });
  await admin.grantExtensions({
    params: pa1,
    body: { logins: ["ana", "ben"], due: "2027-01-20 11:00" },
  });
  await admin.publishGrades({ params: pa1, body: { exceptExtended: true } });
  await admin.updatePerson({ params: ana.params, body: { active: false } });
  await admin.erasePerson({ params: ana.params, body: { confirm: "ana" } });
  const { entries } = await admin.listAudit();
  expect(JSON.stringify(entries)).not.toMatch(/\bana\b|private/);
  expect(entries).toContainEqual(
    expect.objectContaining({ action: "extension.set", subject: "ben" }),
  );
  expect(await sql("table adjustments")).toHaveLength(1);
  expect(await sql("table late_publications")).toHaveLength(1);
});

test("a mark that cannot be right is refused, with all that came with it", async () => {
  const { ana, mark } = await markedCourse();
  const messageOf = async (wrong) =>
    (await refusalOf(mark({ item: "style", points: 1 }, wrong))).message;
  expect(await messageOf({ item: "style", points: 6 })).toContain("from 0 to 5");
  expect(await messageOf({ item: "stlye", points: 1 })).toContain("It has style.");
  expect(await messageOf({ points: 1 })).toContain("needs a comment");
  expect((await ana.grade()).score).toBe(90);
});

test("two people can mark different items at once, and not the same one", async () => {
  const { admin, ana, mark } = await markedCourse();
  await admin.setItem({ params: { ...pa1, item: "design" }, body: { points: 10 } });
  await mark({ item: "style", points: 4 });
  const unaware = (item) =>
    admin.setMarks({
      params: ana.params,
      body: { marks: [{ item, points: 2 }] },
      seen: marksAsFields([]),
    });
  expect((await unaware("design")).grade.score).toBe(96);
  expect((await refusalOf(unaware("style"))).code).toBe("stale");
});

test("an item cannot shrink below its marks, and takes them with it only by force", async () => {
  const { admin, ana, mark } = await markedCourse();
  await mark({ item: "style", points: 4 }, { points: 1, comment: "Found a typo." });
  const shrinking = admin.setItem({ params: style, body: { points: 3 } });
  expect((await refusalOf(shrinking)).message).toContain("more than 3 for ana");
  expect((await refusalOf(admin.removeItem({ params: style }))).code).toBe("needs-force");
  const removed = await admin.removeItem({ params: style, query: { force: true } });
  expect(removed.maxScore).toBe(100);
  expect((await ana.grade()).score).toBe(91);
});

/** The clock stands at 2027-01-10 12:00, a day after pa1 was due and closed. */
async function closedCourse() {
  const course = await newCourse();
  const body = { due: "2027-01-09 12:00", closes: "2027-01-09 12:00" };
  await course.admin.updateAssignment({ params: pa1, body });
  const ana = await course.addPerson("ana", "student", { section: "A01" });
  const ben = await course.addPerson("ben", "student", { section: "A00, A01" });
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
  expect(warnings).toEqual([
    "1 student already had a later deadline or closing time in pa3, which was not changed: ben.",
  ]);
  expect(await dueOf("ana", "pa3-road")).toBe("2027-02-03T12:00:00.000Z");
  expect(await dueOf("ben", "pa3-road")).toBe("2027-02-03T12:00:00.000Z");
  expect(await dueOf("ben", "pa3")).toBe("2027-02-09T12:00:00.000Z");
  expect(await dueOf("cy", "pa3")).toBe("2027-02-01T12:00:00.000Z");

  await admin.revokeExtensions({ params, body: group });
  expect(await dueOf("ana", "pa3-road")).toBe("2027-02-01T12:00:00.000Z");
});

test("a section's extension keeps a student's later closing time", async () => {
  const { admin, ana } = await closedCourse();
  const own = { due: "2027-01-11 12:00", closes: "2027-01-18 12:00" };
  await admin.setExtension({ params: ana.params, body: own });
  await admin.grantExtensions({
    params: pa1,
    body: { sections: ["A01"], due: "2027-01-12 12:00" },
  });
  expect((await ana.getStanding({ params: ana.params })).deadline).toMatchObject({
    dueAt: "2027-01-12T12:00:00.000Z",
    closesAt: "2027-01-18T12:00:00.000Z",
  });
});

test("a standing extension moves the closing time of an assignment that has no deadline", async () => {
  const { admin, ana } = await closedCourse();
  await admin.updateAssignment({ params: pa1, body: { due: null } });
  await admin.setStandingExtension({ params: ana.params, body: { days: 2 } });
  expect((await ana.getStanding({ params: ana.params })).deadline).toMatchObject({
    dueAt: null,
    closesAt: "2027-01-11T12:00:00.000Z",
  });
});

test("one mistyped name refuses a whole list", async () => {
  const { admin, dueOf } = await closedCourse();
  const refusal = (group) =>
    refusalOf(admin.grantExtensions({ params: pa1, body: { ...group, due: "2027-01-20 12:00" } }));
  expect((await refusal({ logins: ["ana", "bem"] })).message).toContain('"bem"');
  expect((await refusal({ logins: ["ana"], sections: ["A1"] })).message).toContain("A00, A01, B02");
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

test("a withheld student and staff are told that turn-ins will close before late days can be used", async () => {
  const { admin, ana, ben, extend } = await closedCourse();
  await admin.updateAssignment({ params: pa1, body: { closes: null } });
  await admin.updateCourseSettings({ body: { lateDays: 2 } });
  await extend(ana, "2027-01-15 12:00");
  const withLateDays = { due: "2027-01-15 12:00", closes: "2027-01-17 12:00" };
  await admin.setExtension({ params: ben.params, body: withLateDays });
  const { warnings } = await admin.publishGrades({ params: pa1, body: { exceptExtended: true } });
  expect(warnings).toContainEqual(
    expect.stringMatching(/^1 student cannot use late days.*: ana\./),
  );
  const { deadline } = await ana.getStanding({ params: ana.params });
  expect(deadline.closesAt).toBe("2027-01-15T12:00:00.000Z");
});

test("staff are asked before any change that would publish a withheld grade", async () => {
  const { admin, ana, ben, extend } = await closedCourse();
  await extend(ana, "2027-01-15 12:00");
  await admin.setStandingExtension({ params: ben.params, body: { days: 2 } });
  await admin.publishGrades({ params: pa1, body: { exceptExtended: true } });
  async function cautionsOf(route, params, body?) {
    const { effects } = await admin[route]({ params, body, query: { dryRun: true } });
    return effects.cautions.join();
  }
  const forAna = /publishes the withheld grade.*1 student: ana/;
  const forBen = /publishes the withheld grade.*1 student: ben/;
  expect(await cautionsOf("removeExtension", ana.params)).toMatch(forAna);
  expect(await cautionsOf("setExtension", ana.params, { due: "2027-01-10 11:00" })).toMatch(forAna);
  expect(await cautionsOf("setExcusal", ana.params, { comment: "Ill." })).toMatch(forAna);
  expect(await cautionsOf("revokeExtensions", pa1, { sections: ["A01"] })).toMatch(forAna);
  expect(await cautionsOf("setStandingExtension", ben.params, { days: 0 })).toMatch(forBen);
  expect(
    await cautionsOf("updateAssignment", pa1, { due: "2027-01-01 12:00", closes: null }),
  ).toMatch(forBen);
  expect(await cautionsOf("setExtension", ana.params, { due: "2027-01-14 12:00" })).toBe("");
});

test("publishing again leaves a grade withheld, unless it is forced", async () => {
  const { admin, ana, extend } = await closedCourse();
  await extend(ana, "2027-01-15 12:00");
  const { message } = await refusalOf(admin.publishGrades({ params: pa1 }));
  expect(message).toContain("--except-extended");
  const publish = async (body) => (await admin.publishGrades({ params: pa1, body })).withheld;
  expect(await publish({ exceptExtended: true })).toEqual(["ana"]);
  expect(await publish({})).toEqual(["ana"]);
  await admin.unpublishGrades({ params: pa1 });
  expect(await publish({ exceptExtended: true })).toEqual(["ana"]);
  expect(await publish({ force: true })).toEqual([]);
  expect((await refusalOf(ana.send(RIGHT))).code).toBe("closed");
});
