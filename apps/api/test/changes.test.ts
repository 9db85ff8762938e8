import { routes } from "#protocol";
import { describe, expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { RIGHT, WRONG, fileOf, graderFiles, newCourse, pa1, refusalOf } from "./course.ts";

const next = { assignment: "next" };
const ana = { ...pa1, login: "ana" };
const override = (score: number) => ({ score, comment: "Agreed in office hours." });

/** "ana next 70>100" for each move. */
const briefly = ({ moves }) =>
  moves.map(
    ({ login, assignment, before, after }) =>
      `${login} ${assignment} ${before.score ?? before.status}>${after.score ?? after.status}`,
  );

const publish = (admin, params) => admin.publishGrades({ params, body: { force: true } });
const lastEntry = async (admin, query = {}) => (await admin.listAudit({ query })).entries[0];

/** With 3 late days, Ana is 3 days late twice. So she has 100 in pa1 and 70 in next, both published. */
async function lateTwice({ published = [pa1, next] } = {}) {
  const course = await newCourse();
  const { admin } = course;
  await admin.updateCourseSettings({ body: { lateDays: 3 } });
  await admin.updateAssignment({ params: pa1, body: { due: "2027-01-11 12:00" } });
  await admin.createAssignment({ body: { name: "next", due: "2027-01-12 12:00" } });
  const student = await course.addPerson("ana");
  course.setTime("2027-01-14T11:00:00Z");
  await student.send(RIGHT);
  course.setTime("2027-01-15T11:00:00Z");
  await student.send(RIGHT, { params: next });
  await course.work();
  course.setTime("2027-01-20T12:00:00Z");
  for (const params of published) await publish(admin, params);
  return { ...course, student };
}

async function dumpOf({ sql }) {
  const tables = await sql("select tablename from pg_tables where schemaname = 'public'");
  const dump = {};
  for (const { tablename } of tables) {
    dump[tablename] = await sql(`select t::text from "${tablename}" as t order by 1`);
  }
  return { dump, lastEntry: await sql("select last_value from audit_log_id_seq") };
}

describe("a change names every grade that it moves", () => {
  test("an override that frees late days names the other grade, in its answer and the audit log", async () => {
    const { admin } = await lateTwice();
    const { effects } = await admin.setOverride({ params: ana, body: override(95) });
    expect(briefly(effects)).toEqual(["ana next 70>100", "ana pa1 100>95"]);
    expect(effects.cautions).toEqual([
      "1 grade would fall.",
      "1 published grade of next would change.",
    ]);
    expect(await lastEntry(admin)).toMatchObject({ action: "override.set", moves: effects.moves });
    expect((await lastEntry(admin, next)).action).toBe("override.set");
  });

  test("extra late days name the grade that they raise", async () => {
    const { admin } = await lateTwice();
    const { effects } = await admin.setExtraLateDays({ params: ana, body: { extra: 2 } });
    expect(briefly(effects)).toEqual(["ana next 70>90"]);
  });

  test("an extension that makes a worse turn-in the last on time names the fall", async () => {
    const { admin, addPerson, setTime, work } = await newCourse();
    await admin.updateAssignment({ params: pa1, body: { due: "2027-01-11 12:00" } });
    const student = await addPerson("ana");
    await student.send(RIGHT);
    setTime("2027-01-12T11:00:00Z");
    const { id } = await student.send(WRONG);
    await work();
    const { score } = await admin.getSubmission({ params: { id } });
    const { effects } = await admin.setExtension({
      params: ana,
      body: { due: "2027-01-13 12:00" },
    });
    expect(briefly(effects)).toEqual([`ana pa1 100>${score}`]);
    expect(effects.cautions).toEqual(["1 grade would fall."]);
  });

  test("a turn-in that staff add gives the range of each grade that waits for it", async () => {
    const { admin, student, work } = await lateTwice();
    const query = { receivedAt: "2027-01-11 11:00" };
    const { effects } = await admin.turnInForStudent({ params: ana, query, file: fileOf(RIGHT) });
    // With full marks it frees pa1's days, and with less the late turn-in still counts.
    expect(effects.moves).toMatchObject([
      { assignment: "next", after: { status: "pending" }, range: { lowest: 70, highest: 100 } },
      { assignment: "pa1", after: { status: "pending" }, range: { lowest: 100, highest: 100 } },
    ]);
    expect(effects.cautions).toEqual(["1 published grade of next would change."]);
    await work();
    const { grade } = await student.getStanding({ params: { ...next, login: "ana" } });
    expect(grade.score).toBe(100);
  });

  test("applying and undoing a regrade name the grades of other assignments too", async () => {
    const { admin, work } = await lateTwice({ published: [] });
    const query = { receivedAt: "2027-01-11 11:00" };
    await admin.turnInForStudent({ params: ana, query, file: fileOf(WRONG) });
    const files = await graderFiles((manifest) => {
      const [part] = manifest.rubric;
      const rubric = [{ ...part, tests: part.tests.slice(0, 1) }];
      Object.assign(manifest, { partialCredit: 1, efficiencyPoints: 0, rubric });
    });
    await admin.publishGrader({ body: { files } });
    const { id } = await admin.startRegrade({ params: pa1, body: {} });
    await work();
    const params = { id };
    const forecast = await admin.applyRegrade({ params, query: { dryRun: true } });
    const [freed, regraded] = briefly(forecast.effects);
    expect(freed).toBe("ana next 70>100");
    expect(regraded).toMatch(/^ana pa1 100>/);
    expect((await admin.getRegrade({ params })).status).toBe("ready");
    expect(briefly((await admin.applyRegrade({ params })).effects)).toEqual([freed, regraded]);
    expect(briefly((await admin.undoRegrade({ params })).effects)).toContain("ana next 100>70");
  });

  test("publishing an earlier assignment names the grade that the student was waiting for", async () => {
    const { admin } = await lateTwice({ published: [next] });
    const { effects } = await publish(admin, pa1);
    expect(briefly(effects)).toEqual(["ana next pending>70"]);
    expect(effects.moves[0].onlyAsShown).toBe(true);
    const hidden = await admin.unpublishGrades({ params: pa1 });
    expect(briefly(hidden.effects)).toEqual(["ana next 70>pending"]);
  });

  test("erasing a person removes their moves from a change to the whole class", async () => {
    const { admin } = await lateTwice();
    await admin.updateCourseSettings({ body: { lateDays: 0 } });
    const entry = await lastEntry(admin, { login: "ana" });
    expect(briefly(entry)).toEqual(["ana pa1 100>70"]);
    await admin.updatePerson({ params: ana, body: { active: false } });
    await admin.erasePerson({ params: ana, body: { confirm: "ana" } });
    const { entries } = await admin.listAudit();
    expect(entries.find(({ id }) => id === entry.id).moves).toEqual([]);
  });

  test("changes that arrive together each start from the grade that the last one left", async () => {
    const { admin } = await lateTwice();
    const params = { ...next, login: "ana" };
    const scores = Array.from({ length: 12 }, (_, index) => index + 1);
    await Promise.all(scores.map((score) => admin.setOverride({ params, body: override(score) })));
    const { entries } = await admin.listAudit({ query: { limit: scores.length } });
    const moves = entries.toReversed().map(({ moves: [move] }) => move);
    const starts = [70, ...moves.slice(0, -1).map(({ after }) => after.score)];
    expect(moves.map(({ before }) => before.score)).toEqual(starts);
  });

  test("no route that tells of moves is open to students", () => {
    const open = Object.values(routes).filter(
      (route) => route.canChangeGrades && (route.roles.includes("student") || route.rolesForSelf),
    );
    expect(open).toEqual([]);
  });
});

describe("a dry run", () => {
  test("changes no table, and signs no receipt", async () => {
    const course = await lateTwice();
    const { admin } = course;
    const query = { dryRun: true };
    const before = await dumpOf(course);
    await admin.setOverride({ params: ana, query, body: override(5) });
    await admin.updateAssignment({ params: pa1, query, body: { due: "2027-01-01 12:00" } });
    await admin.updateCourseSettings({ query, body: { lateDays: 0 } });
    await admin.unpublishGrades({ params: pa1, query });
    const added = await admin.turnInForStudent({ params: ana, query, file: fileOf(WRONG) });
    expect(await dumpOf(course)).toEqual(before);
    expect(added.effects.applied).toBe(false);
    expect(added.signature).toBe("");
  });

  test("is refused as the change would be", async () => {
    const { admin } = await lateTwice();
    const body = { due: "2027-01-01 12:00" };
    const refusal = await refusalOf(
      admin.setExtension({ params: ana, query: { dryRun: true }, body }),
    );
    expect(refusal.message).toMatch(/before the class's deadline/);
  });
});

describe("a client that asks first", () => {
  test("is held back until it accepts the effects as they now are", async () => {
    const { admin, student } = await lateTwice();
    const send = (accept?: string) =>
      admin.updateCourseSettings({ query: { ask: true, accept }, body: { lateDays: 1 } });
    const first = (await send()).effects;
    expect(first.applied).toBe(false);
    expect((await student.grade()).score).toBe(100);

    await admin.setExtraLateDays({ params: ana, body: { extra: 1 } });
    const second = (await send(first.cautionsId)).effects;
    expect(second.applied).toBe(false);
    expect((await send(second.cautionsId)).effects.applied).toBe(true);
    expect((await student.grade()).score).toBe(90);
  });

  test("is not held back by a rise of the grade that it aims at", async () => {
    const { admin } = await lateTwice();
    const params = { ...next, login: "ana" };
    const { effects } = await admin.setOverride({
      params,
      query: { ask: true },
      body: override(80),
    });
    expect(effects).toMatchObject({ applied: true, cautions: [] });
  });
});

test("publishing names the students who could still use late days, and asks first", async () => {
  const { admin, addPerson, setTime, work } = await newCourse();
  await admin.updateCourseSettings({ body: { lateDays: 1 } });
  await admin.updateAssignment({ params: pa1, body: { due: "2027-01-11 12:00" } });
  for (const login of ["ana", "ben", "cy"]) {
    const student = await addPerson(login);
    if (login !== "ben") await admin.setExtraLateDays({ params: { login }, body: { extra: 2 } });
    if (login === "cy") await student.send(RIGHT);
  }
  await work();
  // Ben's one day is over, and Cy has full marks.
  setTime("2027-01-13T11:00:00Z");
  const held = await admin.publishGrades({ params: pa1, query: { ask: true } });
  expect(held).toMatchObject({ cutOff: ["ana"], effects: { applied: false } });
  expect(held.effects.cautions).toEqual([
    expect.stringMatching(/1 student could still use late days .*: ana\./),
  ]);
  expect((await admin.previewPublication({ params: pa1 })).warnings).toEqual(held.warnings);

  setTime("2027-01-14T13:00:00Z");
  const done = await admin.publishGrades({ params: pa1, query: { ask: true } });
  expect(done).toMatchObject({ cutOff: [], effects: { applied: true } });
});

describe("the time for requests", () => {
  const closingDayOf = async (student, params) =>
    (await student.getStanding({ params: { ...params, login: "ana" } })).requestsCloseAt.slice(
      0,
      10,
    );

  test("runs from the last change to that student's grade", async () => {
    const { admin, student, setTime } = await lateTwice();
    setTime("2027-02-01T12:00:00Z");
    await admin.setExtraLateDays({ params: ana, body: { extra: 1 } });
    expect(await closingDayOf(student, next)).toBe("2027-02-08");
    expect(await closingDayOf(student, pa1)).toBe("2027-01-27");
    const body = { text: "Why 80?" };
    expect((await student.openRequest({ params: next, body })).isOpen).toBe(true);
    expect((await refusalOf(student.openRequest({ params: pa1, body }))).code).toBe("closed");
  });

  test("does not tell of a change that the student cannot see", async () => {
    const { admin, student, setTime } = await lateTwice({ published: [next] });
    setTime("2027-01-22T12:00:00Z");
    const { effects } = await admin.setOverride({ params: ana, body: override(100) });
    expect(briefly(effects)).toEqual(["ana next 70>100"]);
    expect(await closingDayOf(student, next)).toBe("2027-01-27");
  });
});

describe("a stale edit", () => {
  test("of an override is refused, and names whose it would replace", async () => {
    const { addPerson } = await lateTwice();
    const first = await addPerson("tia", "ta", { name: "Tia First" });
    const second = await addPerson("tom", "ta");
    const { adjustments } = await first.setOverride({
      params: ana,
      body: override(90),
      seen: null,
    });
    const refusal = await refusalOf(
      second.setOverride({ params: ana, body: override(80), seen: null }),
    );
    expect(refusal).toMatchObject({
      code: "stale",
      status: 409,
      details: ["The score is now 90."],
    });
    expect(refusal.message).toMatch(/^Tia First changed this/);

    const seen = adjustments.override;
    const informed = await second.setOverride({ params: ana, body: override(80), seen });
    expect(informed.grade.score).toBe(80);
  });

  test("by a script that sends no precondition is made, with a warning", async () => {
    const { admin, addPerson } = await lateTwice();
    const first = await addPerson("tia", "ta", { name: "Tia First" });
    await first.setOverride({ params: ana, body: override(90) });
    const { grade, warnings } = await admin.setOverride({ params: ana, body: override(80) });
    expect(grade.score).toBe(80);
    expect(warnings).toEqual(["This replaces what Tia First set. The score was 90."]);
  });

  test("of any other adjustment or setting is refused too, and changes nothing", async () => {
    const course = await lateTwice();
    const { admin, student } = course;
    const [{ id }] = (await student.getStanding({ params: ana })).submissions;
    const assignment = await admin.getAssignment({ params: pa1 });
    const { person } = await admin.getStanding({ params: ana });
    const edits = [
      ["setExtension", null, (n) => ({ params: ana, body: { due: `2027-01-2${n} 12:00` } })],
      ["setPin", null, (n) => ({ params: ana, body: { submissionId: id, comment: `${n}` } })],
      ["withdrawSubmission", null, (n) => ({ params: { ...ana, id }, body: { comment: `${n}` } })],
      ["setExtraLateDays", { extra: 0 }, (extra) => ({ params: ana, body: { extra } })],
      ["updateCourseSettings", { lateDays: 3 }, (lateDays) => ({ body: { lateDays } })],
      ["updateAssignment", assignment, (n) => ({ params: pa1, body: { graceMinutes: n } })],
      ["updatePerson", person, (n) => ({ params: ana, body: { section: `A${n}` } })],
    ];
    for (const [route, seen, request] of edits) {
      await admin[route]({ ...request(1), seen });
      const before = await dumpOf(course);
      expect((await refusalOf(admin[route]({ ...request(2), seen }))).code, route).toBe("stale");
      expect(await dumpOf(course), route).toEqual(before);
    }
  });

  test("of a waiver is refused, and one that was seen can be removed", async () => {
    const { admin, addPerson, work } = await newCourse();
    await (await addPerson("ana")).send(sampleText("pa1/deducted/library-routine.ts"));
    await work();
    const params = { ...ana, rule: "library-routine" };
    const waive = (comment) => admin.setWaiver({ params, body: { comment }, seen: null });
    const { adjustments, effects } = await waive("Allowed in lecture.");
    expect(briefly(effects)).toEqual(["ana pa1 90>100"]);
    expect((await refusalOf(waive("Allowed by email."))).code).toBe("stale");
    const removed = await admin.removeWaiver({ params, seen: adjustments.waivers[0] });
    expect(briefly(removed.effects)).toEqual(["ana pa1 100>90"]);
  });

  test("is not stale if the other change was to another field", async () => {
    const { admin } = await newCourse();
    const seen = await admin.getAssignment({ params: pa1 });
    await admin.updateAssignment({ params: pa1, body: { graceMinutes: 5 }, seen });
    const saved = await admin.updateAssignment({ params: pa1, body: { title: "Switch" }, seen });
    expect(saved).toMatchObject({ graceMinutes: 5, title: "Switch" });
  });
});
