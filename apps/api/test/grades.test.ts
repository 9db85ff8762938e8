import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { BROKEN, fileOf, pa1, refusalOf, RIGHT, newCourse, WRONG } from "./course.ts";

const NINETY = sampleText("pa1/deducted/library-routine.ts");
const SATURDAY = { due: "2027-03-13 22:00", timezone: "America/Los_Angeles" };

async function exportedRows(admin, query = {}) {
  const { csv } = await admin.exportGrades({ params: pa1, query });
  const rows = parse(csv, { columns: true, bom: true });
  return Object.fromEntries(rows.map((row) => [row.login, row]));
}

test("lateness counts calendar days, and follows the deadline and extensions with no regrade", async () => {
  const { addPerson, admin, setTime, work, sql } = await newCourse();
  const ana = await addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: SATURDAY });
  setTime("2027-03-14T22:30:00-07:00");
  expect((await ana.send(RIGHT)).lateDays).toBe(2);
  await work();
  expect(await ana.grade()).toMatchObject({ score: 80, lateDays: 2 });

  await admin.updateAssignment({ params: pa1, body: { due: "2027-03-14 22:00" } });
  expect((await ana.grade()).score).toBe(90);
  await admin.setExtension({ params: ana.params, body: { due: "2027-03-14 22:30" } });
  expect((await ana.grade()).score).toBe(100);
  await admin.removeExtension(ana);
  expect((await ana.grade()).score).toBe(90);
  expect(await sql("select count(*)::int from gradings")).toEqual([{ count: 1 }]);
});

test("90 points on time stay 90 after a worse late turn-in, and after one too late", async () => {
  const { addPerson, admin, setTime, work } = await newCourse();
  const ana = await addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: { ...SATURDAY, closes: "2027-03-15 22:00" } });
  const { id } = await ana.send(NINETY);
  setTime("2027-03-14T12:00:00Z");
  await ana.send(WRONG);
  setTime("2027-03-20T12:00:00Z");
  expect((await refusalOf(ana.send(RIGHT))).message).toContain("closed at 2027-03-15 22:00");
  expect((await admin.turnInForStudent({ params: ana.params, file: fileOf(RIGHT) })).tooLate).toBe(
    true,
  );
  await work();
  expect(await ana.grade()).toMatchObject({ score: 90, submissionId: id });
});

test("the receipt, the dashboard and the export agree on a turn-in", async () => {
  const { addPerson, admin, setTime, work } = await newCourse();
  const ana = await addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: SATURDAY });
  setTime("2027-03-14T06:00:00.990Z");
  const { id, receivedAt, sha256, signature, lateDays } = await ana.send(RIGHT);
  await work();

  expect(lateDays).toBe(0);
  const { submissions } = await admin.getStanding(ana);
  expect(submissions).toMatchObject([{ id, receivedAt, sha256, signature, lateDays }]);
  expect((await admin.listStudents({ params: pa1 })).students[0].lastReceivedAt).toBe(receivedAt);
  expect((await exportedRows(admin)).ana).toMatchObject({
    received_at: receivedAt,
    sha256,
    late_days: "0",
  });
  expect((await admin.getOverview({ params: pa1 })).turnIns).toMatchObject([
    { to: "2027-03-14T06:00:00.000Z" },
  ]);
});

test("staff can turn in the same file again as of a time just before the deadline", async () => {
  const { addPerson, admin, setTime, work } = await newCourse();
  const ana = await addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: SATURDAY });
  setTime("2027-03-14T06:00:05Z");
  await ana.send(RIGHT);
  const asOf = (receivedAt: string) =>
    admin.turnInForStudent({ params: ana.params, file: fileOf(RIGHT), query: { receivedAt } });

  expect((await refusalOf(asOf("2027-03-15 00:00"))).message).toContain("future");
  expect(await asOf("2027-03-13 21:59:59")).toMatchObject({ byStaff: true, repeat: false });
  expect((await asOf("2027-03-13 21:59:59")).repeat).toBe(true);
  await work();
  expect((await ana.grade()).score).toBe(100);
});

test("publishing is refused, unless forced, while anyone's deadline is ahead", async () => {
  const { addPerson, admin, setTime } = await newCourse();
  const ana = await addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: SATURDAY });
  await admin.setExtension({ params: ana.params, body: { due: "2027-04-01 12:00" } });
  setTime("2027-03-20T00:00:00Z");
  const refusal = await refusalOf(admin.publishGrades({ params: pa1 }));
  expect(refusal).toMatchObject({ code: "needs-force", details: [expect.stringContaining("ana")] });
  expect(
    (await admin.publishGrades({ params: pa1, body: { force: true } })).publishedAt,
  ).not.toBeNull();
});

test("a waiver raises the score everywhere, and a mistyped one is refused", async () => {
  const { addPerson, admin, work } = await newCourse();
  const ana = await addPerson("ana");
  const bo = await addPerson("bo");
  const params = await ana.send(NINETY);
  const others = await bo.send(NINETY);
  await work();
  const waiver = (rule: string) => ({
    params: { ...ana.params, rule },
    body: { comment: "allowed" },
  });

  expect((await refusalOf(admin.setWaiver(waiver("library")))).message).toContain(
    "library-routine",
  );
  await admin.setWaiver(waiver("library-routine"));
  expect((await admin.getSubmission({ params })).score).toBe(100);
  expect(await exportedRows(admin)).toMatchObject({ ana: { score: "100" }, bo: { score: "90" } });
  expect((await admin.removeWaiver(waiver("library-routine"))).grade.score).toBe(90);

  const pin = admin.setPin({ params: ana.params, body: { submissionId: others.id } });
  expect((await refusalOf(pin)).status).toBe(404);
});

test("assignments keep their turn-ins, deadlines and publishing apart", async () => {
  const { addPerson, admin, work } = await newCourse();
  const ana = await addPerson("ana");
  const redo = { assignment: "redo" };
  await admin.createAssignment({ body: { name: "redo", opens: "2027-01-01 00:00" } });
  await ana.send(RIGHT, { idempotencyKey: "k" });
  await admin.publishGrades({ params: pa1 });
  const params = await ana.send(WRONG, { params: redo, idempotencyKey: "k" });
  await work();
  expect(await ana.getSubmission({ params })).not.toHaveProperty("score");
  expect([params.number, (await ana.grade()).score]).toEqual([1, 100]);
  expect((await refusalOf(admin.createAssignment({ body: { name: "redo" } }))).code).toBe(
    "conflict",
  );
});

test("the overview, the list, the export and the archive describe one class", async () => {
  const { addPerson, admin, work, failUnfinished } = await newCourse();
  const turnIn = async (login: string, kernel: string, role?: string) =>
    (await addPerson(login, role)).send(kernel);
  await turnIn("right", RIGHT);
  const wrong = await turnIn("wrong", WRONG);
  await turnIn("broken", BROKEN);
  await turnIn("ta", WRONG, "ta");
  await turnIn("dropped", WRONG);
  await admin.updatePerson({ params: { login: "dropped" }, body: { active: false } });
  await work();
  await turnIn("unlucky", RIGHT);
  await failUnfinished();
  await turnIn("waiting", RIGHT);
  await addPerson("absent", "student", { name: "=1+1" });
  const { score, report } = await admin.getSubmission({ params: wrong });

  const overview = await admin.getOverview({ params: pa1 });
  expect(overview).toMatchObject({
    counts: {
      students: 6,
      turnedIn: 5,
      missing: 1,
      pending: 1,
      error: 1,
      rejected: 1,
      submissions: 5,
    },
    median: score,
    diagnoses: [{ id: "pid-in-a-local", count: 1 }],
  });
  expect(overview.tests.map(({ name, passed, total }) => [name, passed, total])).toEqual(
    report.tests.map(({ name, status }) => [name, status === "passed" ? 2 : 1, 2]),
  );
  const failedTest = report.tests.find(({ status }) => status === "failed").name;
  const { students } = await admin.listStudents({ params: pa1, query: { failedTest } });
  expect(students.map(({ login }) => login)).toEqual(["wrong"]);

  const rows = await exportedRows(admin, { missing: "zero" });
  expect(Object.values(rows).map((row) => `${row.login} ${row.score}`)).toEqual([
    "absent 0",
    "broken 0",
    "right 100",
    "unlucky ",
    "waiting ",
    `wrong ${score}`,
  ]);
  expect(rows.absent.name).not.toMatch(/^=/);
  expect((await admin.exportGrades({ params: pa1 })).unresolved).toEqual([
    { login: "unlucky", status: "error" },
    { login: "waiting", status: "pending" },
  ]);

  const archive = unzipSync((await admin.downloadCounted({ params: pa1 })).bytes);
  expect(Object.keys(archive)).toEqual([
    "broken/mykernel1.ts",
    "right/mykernel1.ts",
    "wrong/mykernel1.ts",
    "UNRESOLVED.txt",
  ]);
  expect(strFromU8(archive["wrong/mykernel1.ts"])).toBe(WRONG);
  expect(strFromU8(archive["UNRESOLVED.txt"])).toMatch(/^unlucky .*\nwaiting .*\n$/);
});

test("the revision moves with each thing that staff see, and not otherwise", async () => {
  const { addPerson, admin, work, failUnfinished } = await newCourse();
  const ana = await addPerson("ana");
  const read = async () => (await admin.getRevision()).revision;
  for (const change of [
    () => ana.send(RIGHT),
    () => work({ publicOnly: true }),
    failUnfinished,
    () => admin.retryGradings(),
    work,
    () => admin.updateAssignment({ params: pa1, body: SATURDAY }),
  ]) {
    const before = await read();
    expect(await read()).toBe(before);
    await change();
    expect(await read()).not.toBe(before);
  }
});
