import { describe, expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { fileOf, newCourse, pa1, refusalOf, RIGHT, WRONG } from "./course.ts";

const comment = "Agreed in office hours";

/** The warnings of each way in which a class's grades are shown or sent. */
async function classWarnings(admin) {
  const answers = [
    await admin.listStudents({ params: pa1 }),
    await admin.getOverview({ params: pa1 }),
    await admin.exportGrades({ params: pa1 }),
    await admin.exportGrades({ params: pa1, query: { format: "canvas", column: "PA 1" } }),
    await admin.previewPublication({ params: pa1 }),
    await admin.publishGrades({ params: pa1 }),
  ];
  await admin.unpublishGrades({ params: pa1 });
  return answers.map(({ warnings }) => warnings.join("\n"));
}

async function expectClassWarning(admin, words: string) {
  for (const warnings of await classWarnings(admin)) expect(warnings).toContain(words);
}

async function expectNoClassWarning(admin, words: string) {
  for (const warnings of await classWarnings(admin)) expect(warnings).not.toContain(words);
}

test("publishing and exporting warn while a regrade runs or waits", async () => {
  const { admin, addPerson, work } = await newCourse();
  await (await addPerson("ana")).send(RIGHT);
  await work();
  const { id } = await admin.startRegrade({ params: pa1 });
  await expectClassWarning(admin, `Regrade ${id} is still running`);
  await work();
  await expectClassWarning(admin, `Regrade ${id} has finished but is not applied`);
  await admin.applyRegrade({ params: { id } });
  await expectNoClassWarning(admin, "Regrade");
});

test("publishing warns of grades that are not final", async () => {
  const { admin, addPerson } = await newCourse();
  await (await addPerson("ana")).send(RIGHT);
  const warnings = [
    "Some grades are not final yet (still being graded: 1; grading failed: 0). Wait for the gradings, and retry any that failed.",
  ];
  expect(await admin.previewPublication({ params: pa1 })).toMatchObject({ warnings, cutOff: [] });
  expect(await admin.publishGrades({ params: pa1 })).toMatchObject({ warnings });
});

describe("a pin", () => {
  async function pinFirstOfTwo() {
    const course = await newCourse();
    const ana = await course.addPerson("ana");
    const { id } = await ana.send(WRONG);
    await ana.send(`${WRONG}//`);
    const pin = () => course.admin.setPin({ params: ana.params, body: { submissionId: id } });
    const row = async () => (await course.admin.listStudents({ params: pa1 })).students[0];
    await pin();
    return { ...course, ana, pin, row };
  }

  test("shows in the list, and staff are warned of turn-ins after it until they pin again", async () => {
    const { admin, ana, pin, row } = await pinFirstOfTwo();
    expect(await row()).toMatchObject({ pinned: true, turnInsAfterPin: 0 });
    await ana.send(RIGHT);
    expect(await row()).toMatchObject({ pinned: true, turnInsAfterPin: 1 });
    await expectClassWarning(
      admin,
      "1 student turned in again after staff pinned a turn-in, so the later turn-in cannot count: ana.",
    );
    const { warnings } = await admin.getStanding({ params: ana.params });
    expect(warnings).toEqual([
      expect.stringContaining("Turn-in 3 came after the pin on turn-in 1"),
    ]);
    expect((await ana.getStanding({ params: ana.params })).warnings).toBeUndefined();

    expect((await pin()).warnings).toEqual([]);
    await expectNoClassWarning(admin, "pin");
  });

  test("is pointed out to staff who turn in for the student", async () => {
    const { admin, ana } = await pinFirstOfTwo();
    const { warnings } = await admin.turnInForStudent({ params: ana.params, file: fileOf(RIGHT) });
    expect(warnings).toEqual([expect.stringContaining("Turn-in 3 came after the pin")]);
  });

  test("that does not record the latest turn-in warns of all after the pinned one", async () => {
    const { sql, row } = await pinFirstOfTwo();
    await sql("update adjustments set pin = pin - 'latestNumber'");
    expect(await row()).toMatchObject({ pinned: true, turnInsAfterPin: 1 });
  });
});

test("an override above full marks is refused first on request, and named with the class's grades", async () => {
  const { admin, addPerson } = await newCourse();
  const { params, grade } = await addPerson("ana");
  const set = (score, more = {}) =>
    admin.setOverride({ params, body: { score, comment, ...more } });
  const message = "850 is more than the maximum score of 100.";
  expect(await refusalOf(set(850, { force: false }))).toMatchObject({
    code: "needs-force",
    message,
  });
  expect((await grade()).status).toBe("missing");

  expect(await set(850)).toMatchObject({ grade: { score: 850 }, warnings: [message] });
  await expectClassWarning(
    admin,
    "1 student got an override above the maximum score of 100: ana (850).",
  );
  expect((await set(100, { force: false })).warnings).toEqual([]);
  await expectNoClassWarning(admin, "maximum score");
});

test("an extension after publishing warns that turn-ins are closed", async () => {
  const { admin, addPerson } = await newCourse();
  const ana = await addPerson("ana");
  const { params } = ana;
  const extend = async (due) => (await admin.setExtension({ params, body: { due } })).warnings;
  const lasting = async () => (await admin.getStanding({ params })).warnings;
  const closed = [expect.stringContaining("turn-ins are closed")];
  expect(await extend("2027-01-05 22:00")).toEqual([]);
  await admin.publishGrades({ params: pa1 });
  expect([await extend("2027-01-06 22:00"), await lasting()]).toEqual([closed, []]);
  expect([await extend("2027-01-20 22:00"), await lasting()]).toEqual([closed, closed]);
  expect((await ana.getStanding({ params })).closedBecause).toContain("takes no turn-ins");
});

test("a turn-in for a student after the closing time warns that it does not count", async () => {
  const { admin, addPerson } = await newCourse();
  const { params } = await addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: { closes: "2027-01-05 22:00" } });
  const { warnings } = await admin.turnInForStudent({ params, file: fileOf(RIGHT) });
  expect(warnings).toEqual([expect.stringContaining("counts only if you pin it")]);
});

test.each([
  [{ due: "2026-01-17 22:00", timezone: "UTC" }, ["has passed"]],
  [{ due: "2027-01-17 22:00", timezone: "UTC" }, []],
  [{ due: "2028-01-17 22:00", timezone: "UTC" }, ["372 days away"]],
  [{ closes: "2027-01-17 22:00" }, ["The time zone is UTC"]],
  [{ title: "Switching" }, []],
])("the settings %j warn of %j, in a new assignment too", async (body, words) => {
  const { admin } = await newCourse();
  const expected = words.map((some) => expect.stringContaining(some));
  expect((await admin.updateAssignment({ params: pa1, body })).warnings).toEqual(expected);
  expect((await admin.createAssignment({ body: { ...body, name: "pa9" } })).warnings).toEqual(
    expected,
  );
});

test("staff are told of the part of assignment 3 that a change leaves out", async () => {
  const { admin, addPerson } = await newCourse();
  await addPerson("ana");
  const said = async (answer) => (await answer).warnings.join();
  const create = (name, graderVersion) => admin.createAssignment({ body: { name, graderVersion } });
  expect(await said(create("hw3", "pa3"))).toContain("create hw3-road --grader pa3-road");
  expect(await said(create("hw3-road", "pa3-road"))).toBe("");

  const move = (assignment) =>
    admin.updateAssignment({ params: { assignment }, body: { due: "2037-01-17 22:00" } });
  expect(await said(move("hw3"))).toContain("Students turn in hw3-road together with hw3");
  expect(await said(move("hw3-road"))).not.toContain("hw3");

  const extend = (assignment) =>
    admin.setExtension({ params: { assignment, login: "ana" }, body: { due: "2037-01-20 22:00" } });
  expect(await said(extend("hw3"))).toContain("does not cover hw3-road");
  expect(await said(extend("hw3-road"))).toBe("");
});

test("the wrong grader can be put right, and only a title that came with it changes", async () => {
  const { admin } = await newCourse();
  const change = (body) => admin.updateAssignment({ params: pa1, body });
  await expect(change({ graderVersion: "PA2" })).rejects.toThrow("pa1, pa2, pa3, pa3-road, pa4");
  expect((await change({ graderVersion: "pa2" })).title).toBe("Scheduling");
  await change({ title: "Week 3" });
  expect((await change({ graderVersion: "pa4" })).title).toBe("Week 3");
});

test("a change of settings after publishing warns that students see it", async () => {
  const { admin } = await newCourse();
  await admin.publishGrades({ params: pa1 });
  const { warnings } = await admin.updateAssignment({ params: pa1, body: { graceMinutes: 5 } });
  expect(warnings).toEqual([expect.stringContaining("see this change at once")]);
});

test("nobody but an instructor adjusts their own grade, in any way", async () => {
  const { admin, addPerson, work } = await newCourse();
  const tia = await addPerson("tia", "ta");
  const tom = await addPerson("tom", "ta");
  const ivy = await addPerson("ivy", "instructor");
  const kernel = sampleText("pa1/deducted/library-routine.ts");

  async function adjustmentsOf(owner) {
    const { id } = await owner.send(kernel);
    await work();
    const { login } = owner.params;
    const params = { ...pa1, login: login.toUpperCase(), id, rule: "library-routine" };
    return Object.entries({
      setExtension: { body: { due: "2027-02-01 10:00" } },
      removeExtension: {},
      setPin: { body: { submissionId: id } },
      removePin: {},
      setOverride: { body: { score: 100, comment } },
      removeOverride: {},
      setWaiver: { body: { comment } },
      removeWaiver: {},
      withdrawSubmission: { body: { comment } },
      restoreSubmission: {},
      turnInForStudent: { query: { receivedAt: "2027-01-01 10:00" }, file: fileOf(RIGHT) },
    }).map(
      ([route, request]) =>
        (by) =>
          by[route]({ params, ...request }),
    );
  }

  for (const adjust of await adjustmentsOf(tia)) {
    expect(await refusalOf(adjust(tia))).toMatchObject({
      status: 403,
      message: expect.stringContaining("your own grade"),
    });
    await adjust(tom);
  }
  for (const adjust of await adjustmentsOf(ivy)) await adjust(ivy);
  const { entries } = await admin.listAudit({ query: { ...pa1, login: "ivy" } });
  expect(entries).toHaveLength(11);
});

test("before an assignment opens, students are told when, and only staff get its kit", async () => {
  const { admin, addPerson, setTime } = await newCourse();
  const ana = await addPerson("ana");
  const ta = await addPerson("ta", "ta");
  await admin.updateAssignment({ params: pa1, body: { opens: "2027-01-11 08:00" } });
  expect(await refusalOf(ana.getKit({ params: pa1 }))).toMatchObject({
    code: "forbidden",
    message: "This assignment opens at 2027-01-11 08:00:00 UTC.",
  });
  const kit = await ta.getKit({ params: pa1 });
  setTime("2027-01-11T08:00:00Z");
  expect(await ana.getKit({ params: pa1 })).toEqual(kit);
});

test("quotation marks in a file's name are not shown as %22", async () => {
  const ana = await (await newCourse()).addPerson("ana");
  expect((await ana.send("", { file: fileOf(RIGHT, '"a".ts') })).fileName).toBe("_a_.ts");
});

test("staff are warned while no worker runs", async () => {
  const { admin } = await newCourse();
  expect((await admin.getOperations()).warnings).toEqual([expect.stringContaining("No worker")]);
});
