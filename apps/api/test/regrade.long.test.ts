import { describe, expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { graderFiles, pa1, refusalOf, RIGHT, newCourse, WRONG } from "./course.ts";

const DEDUCTED = sampleText("pa1/deducted/library-routine.ts");

/** A course in which ana has 100 and bo less, and a grader that gives no partial credit. */
async function courseWithNewGrader() {
  const course = await newCourse();
  const { admin, addPerson, work, sql } = course;
  const ana = await addPerson("ana");
  const bo = await addPerson("bo");
  await ana.send(RIGHT);
  await bo.send(WRONG);
  await work();
  const files = await graderFiles((manifest) => {
    manifest.partialCredit = 0;
    manifest.rules.deductions["library-routine"] = 20;
  });
  const oldVersion = (await admin.getAssignment({ params: pa1 })).graderVersion;
  const newVersion = (await admin.publishGrader({ body: { files } })).version;

  /** Fails unless each submission has exactly one grading in force, and that of this version. */
  async function expectAllOn(version: string) {
    const inForce = await sql(`select array(select grader_version from gradings
      where submission_id = submissions.id and in_force and status <> 'cancelled') from submissions`);
    expect(new Set(inForce.map(({ array }) => array.join()))).toEqual(new Set([version]));
    expect((await admin.getAssignment({ params: pa1 })).graderVersion).toBe(version);
  }
  async function regrade(body = {}) {
    const params = await admin.startRegrade({ params: pa1, body });
    await work();
    return { params };
  }
  return { ...course, ana, bo, files, oldVersion, newVersion, expectAllOn, regrade };
}

describe("a regrade", () => {
  test("changes nothing by itself, does what its preview said, and undo brings back each grade", async () => {
    const { admin, bo, work, oldVersion, newVersion, expectAllOn } = await courseWithNewGrader();
    const exported = async () => (await admin.exportGrades({ params: pa1 })).csv;
    const before = await exported();
    const boBefore = await bo.grade();

    const params = await admin.startRegrade({ params: pa1 });
    expect(params).toMatchObject({
      status: "running",
      toVersion: newVersion,
      progress: { total: 2, done: 0 },
    });
    expect((await refusalOf(admin.applyRegrade({ params, body: { force: true } }))).code).toBe(
      "conflict",
    );
    await work();
    expect(await exported()).toEqual(before);

    const preview = await admin.previewRegrade({ params });
    expect(preview).toMatchObject({ regrade: { status: "ready" }, unchanged: 1, warnings: [] });
    const [{ login, delta, tests, after }] = preview.changes;
    expect([login, preview.changes[0].before]).toEqual(["bo", boBefore]);
    expect(delta).toBeLessThan(0);
    expect(tests.reduce((sum, one) => sum + one.delta, 0)).toBeCloseTo(delta);

    await admin.applyRegrade({ params });
    expect(await bo.grade()).toEqual(after);
    expect((await admin.previewRegrade({ params })).changes).toEqual(preview.changes);
    await expectAllOn(newVersion);

    await admin.undoRegrade({ params });
    expect(await exported()).toEqual(before);
    await expectAllOn(oldVersion);
  });

  test("leaves turn-ins between start, apply and undo graded by the version then in force", async () => {
    const { admin, ana, bo, work, regrade, oldVersion, newVersion, expectAllOn } =
      await courseWithNewGrader();
    const request = await regrade();
    await ana.send(DEDUCTED);
    await work({ inForce: [true] });
    expect((await ana.grade()).score).toBe(90);
    await expectAllOn(oldVersion);

    await admin.applyRegrade(request);
    expect((await ana.grade()).status).toBe("pending");
    await bo.send(DEDUCTED);
    await work();
    expect([(await ana.grade()).score, (await bo.grade()).score]).toEqual([80, 80]);
    await expectAllOn(newVersion);

    await admin.undoRegrade(request);
    expect([(await ana.grade()).score, (await bo.grade()).status]).toEqual([90, "pending"]);
    await work();
    expect((await bo.grade()).score).toBe(90);
    await expectAllOn(oldVersion);
  });

  test("leaves nobody on the other version when turn-ins arrive during each step", async () => {
    const { admin, addPerson, work, oldVersion, newVersion, expectAllOn } =
      await courseWithNewGrader();
    const students = await Promise.all(["c", "d", "e", "f"].map((login) => addPerson(login)));
    async function amidTurnIns(step) {
      let isOver = false;
      const crowd = students.map(async ({ send }) => {
        for (let turn = 0; turn < 8 && !isOver; turn++)
          await send(RIGHT, { idempotencyKey: crypto.randomUUID() });
      });
      const outcome = await step().finally(() => (isOver = true));
      await Promise.all(crowd);
      return outcome;
    }
    const params = await amidTurnIns(() => admin.startRegrade({ params: pa1 }));
    await work();
    await amidTurnIns(() => admin.applyRegrade({ params }));
    await expectAllOn(newVersion);
    await amidTurnIns(() => admin.undoRegrade({ params }));
    await expectAllOn(oldVersion);
  });

  test("is applied wholly or not at all", async () => {
    const { admin, sql, regrade, oldVersion, expectAllOn } = await courseWithNewGrader();
    const request = await regrade();
    await sql("alter table audit_log add constraint jam check (action <> 'regrade.apply')");
    expect((await refusalOf(admin.applyRegrade(request))).status).toBe(500);
    await sql("alter table audit_log drop constraint jam");
    await expectAllOn(oldVersion);
    expect((await admin.getRegrade(request)).status).toBe("ready");
  });

  test("is refused while another is open, and they are undone last first", async () => {
    const { admin, bo, work, regrade, oldVersion, newVersion, expectAllOn } =
      await courseWithNewGrader();
    const starts = await Promise.allSettled([1, 2].map(() => admin.startRegrade({ params: pa1 })));
    expect(starts.flatMap(({ reason }) => reason?.code ?? [])).toEqual(["conflict"]);
    const first = { params: starts.find(({ value }) => value).value };
    await work();
    await admin.applyRegrade(first);

    const second = await regrade({ graderVersion: oldVersion.slice(0, 8) });
    expect((await refusalOf(admin.undoRegrade(first))).message).toContain("is open");
    await admin.applyRegrade(second);
    await bo.send(DEDUCTED);
    expect((await refusalOf(admin.undoRegrade(first))).message).toMatch(/Undo regrade \d+ first/);
    await admin.undoRegrade(second);
    await expectAllOn(newVersion);
    await admin.undoRegrade(first);
    await expectAllOn(oldVersion);
    for (const step of [admin.undoRegrade, admin.applyRegrade, admin.cancelRegrade]) {
      expect((await refusalOf(step(first))).code).toBe("conflict");
    }
  });

  test("can be cancelled, which stops its gradings and no others", async () => {
    const { admin, ana } = await courseWithNewGrader();
    const params = await admin.startRegrade({ params: pa1 });
    await ana.send(DEDUCTED);
    expect((await admin.getOperations()).queue).toMatchObject({ waiting: 1, waitingRegrades: 3 });
    expect((await admin.cancelRegrade({ params })).status).toBe("cancelled");
    expect((await admin.getOperations()).queue).toMatchObject({ waiting: 1, waitingRegrades: 0 });
  });

  test("with gradings in error needs force, and then gives no zero", async () => {
    const { admin, bo, work, failUnfinished } = await courseWithNewGrader();
    const params = await admin.startRegrade({ params: pa1 });
    await failUnfinished();
    expect((await refusalOf(admin.applyRegrade({ params }))).code).toBe("needs-force");
    await admin.applyRegrade({ params, body: { force: true } });
    expect(await bo.grade()).toMatchObject({ status: "error", score: null });
    expect(await admin.retryGradings()).toMatchObject({ retried: 2 });
    await work();
    expect((await bo.grade()).status).toBe("graded");
  });

  test("of some students moves only those, and says that the class is on two versions", async () => {
    const { admin, regrade, oldVersion, newVersion, expectAllOn } = await courseWithNewGrader();
    const unknown = await refusalOf(regrade({ logins: ["bo", "nobody"] }));
    expect(unknown.details).toEqual(["nobody"]);
    const request = await regrade({ logins: ["BO"] });
    expect((await admin.previewRegrade(request)).warnings.join()).toContain("Only the selected");

    await admin.applyRegrade(request);
    expect((await admin.getOverview({ params: pa1 })).graderVersions).toHaveLength(2);
    expect((await admin.exportGrades({ params: pa1 })).warnings.join()).toContain(newVersion);
    await admin.undoRegrade(request);
    await expectAllOn(oldVersion);
  });

  test("names the deduction that moves a grade, and warns once grades are published", async () => {
    const { admin, ana, regrade } = await courseWithNewGrader();
    await ana.send(DEDUCTED);
    await admin.publishGrades({ params: pa1 });
    const { changes, warnings } = await admin.previewRegrade(await regrade());
    expect(changes.find(({ login }) => login === "ana")).toMatchObject({
      delta: -10,
      tests: [],
      rules: [{ rule: "library-routine", before: 10, after: 20 }],
    });
    expect(warnings).toEqual([expect.stringContaining("Grades are published")]);
  });

  test("warns when full marks change, which no student's line shows", async () => {
    const { admin, regrade } = await courseWithNewGrader();
    const files = await graderFiles((manifest) => (manifest.efficiencyPoints += 10));
    await admin.publishGrader({ body: { files } });
    const { warnings } = await admin.previewRegrade(await regrade());
    expect(warnings).toEqual([expect.stringContaining("out of 110 points, not 100")]);
  });

  test("keeps pins, overrides and waivers", async () => {
    const { admin, ana, bo, work, regrade } = await courseWithNewGrader();
    const { id } = await ana.send(DEDUCTED);
    await ana.send(WRONG);
    await work();
    const comment = "agreed in office hours";
    await admin.setPin({ params: ana.params, body: { submissionId: id } });
    await admin.setWaiver({
      params: { ...ana.params, rule: "library-routine" },
      body: { comment },
    });
    await admin.setOverride({ params: bo.params, body: { score: 77, comment } });

    const request = await regrade();
    expect((await admin.previewRegrade(request)).changes).toEqual([]);
    await admin.applyRegrade(request);
    expect(await ana.grade()).toMatchObject({ score: 100, submissionId: id });
    expect((await bo.grade()).score).toBe(77);
  });
});

describe("a grader", () => {
  test("is named by its content, and is put in force only by a regrade once grading has begun", async () => {
    const { admin, files, newVersion } = await courseWithNewGrader();
    expect(await admin.publishGrader({ body: { files } })).toMatchObject({
      version: newVersion,
      created: false,
    });
    const body = { graderVersion: newVersion };
    expect((await refusalOf(admin.updateAssignment({ params: pa1, body }))).code).toBe("conflict");
    expect(await admin.createAssignment({ body: { name: "redo" } })).not.toMatchObject(body);
    expect(await admin.updateAssignment({ params: { assignment: "redo" }, body })).toMatchObject(
      body,
    );
  });

  test("that fails its check is not stored", async () => {
    const { admin } = await newCourse();
    const files = await graderFiles(() => {});
    for (const broken of [{ "grader.json": "{" }, { ...files, "kit/pa1a.ts": "let (" }]) {
      const { status, details } = await refusalOf(admin.publishGrader({ body: { files: broken } }));
      expect([status, details.length > 0]).toEqual([400, true]);
    }
    expect((await admin.listGraders()).graders).toHaveLength(1);
  });
});
