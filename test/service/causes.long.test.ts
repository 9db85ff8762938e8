import { pino } from "pino";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { createEngine } from "#engine";
import { openQueue } from "#queue";
import { claimSearch, MAX_SEARCH_ATTEMPTS, scheduleSearch } from "#store";
import { startWorker } from "#worker";
import { pa1, RIGHT, startCourse, WRONG } from "../../apps/api/test/course.ts";
import { LONG_WAIT } from "./support/course.ts";

const log = pino({ level: "silent" });
const engine = createEngine({ processes: 1 });
let course;
let queue;
let worker;

beforeAll(async () => {
  course = await startCourse({ isCauseSearchEnabled: true });
  queue = await openQueue({ databaseUrl: course.databaseUrl, log });
});
afterAll(() => Promise.all([queue.close(), engine.close()]));
afterEach(async () => {
  await worker?.stop();
  worker = undefined;
  await course.admin.unpublishGrades({ params: pa1 }).catch(() => undefined);
  await course.sql("delete from submissions");
});

/** What a search finds, marked with its scope. The search itself is tested with the engine. */
const foundWith = (scope) => ({
  diagnosis: {
    id: `found-with-${scope}`,
    title: "Title",
    evidence: "Evidence.",
    hint: "Hint.",
    line: 7,
    isCause: true,
    reason: "Reason.",
    repair: { diff: "-wrong\n+THE ANSWER", score: 100 },
  },
  furtherDiagnoses: [
    {
      id: "more",
      title: "",
      evidence: "",
      hint: "",
      line: 1,
      repair: { diff: "+THE ANSWER", score: 9 },
    },
  ],
  smallestFailingProgram: null,
  timeline: null,
});

async function startSearching(
  diagnose = async ({ scope }) => foundWith(scope),
  grade = engine.grade,
) {
  const settings = { slots: 1, leaseMs: 60_000, version: "test", confinementTrouble: null };
  worker = await startWorker({
    db: course.db,
    queue,
    log,
    engine: { grade },
    diagnose,
    ...settings,
  });
}

let students = 0;
const newStudent = () => course.addPerson(`s${students++}`);

const until = (condition) => vi.waitUntil(condition, LONG_WAIT);

/** Opens the report, and keeps it open until the search has ended. */
const explainedTo = (viewer, { id }) =>
  until(async () => {
    const submission = await viewer.getSubmission({ params: { id } });
    return submission.publicReport !== null && !submission.isFindingCause && submission;
  });

const searches = () =>
  course.sql(`select number, scope, cause_searches.attempts, explanation is not null as done
    from cause_searches join gradings on gradings.id = grading_id
      join submissions on submissions.id = submission_id order by number, scope`);

test("a student gets the public tests' cause, then the whole one, and never the edit", async () => {
  const student = await newStudent();
  const params = await student.send(WRONG);
  await course.work();
  const [stored] = await course.sql("table reports");
  expect((await student.getSubmission({ params })).isFindingCause).toBe(true);

  await startSearching();
  const forStaff = await explainedTo(course.admin, params);
  expect(forStaff.report.diagnosis).toEqual(foundWith("all").diagnosis);
  expect(forStaff.report.score).toBe(stored.report.score);

  const before = await explainedTo(student, params);
  expect(before.publicReport.diagnosis).toMatchObject({ id: "found-with-public", isCause: true });
  expect(JSON.stringify(before)).not.toMatch(/found-with-all|repair|THE ANSWER/);

  await course.admin.publishGrades({ params: pa1 });
  const after = await explainedTo(student, params);
  expect(after.report.diagnosis).toMatchObject({
    id: "found-with-all",
    line: 7,
    reason: "Reason.",
  });
  expect(JSON.stringify(after)).not.toMatch(/repair|THE ANSWER/);
  expect(await course.sql("table reports")).toEqual([stored]);

  // A shared comment follows the stored diagnosis as well as the one that replaced it on the page.
  for (const diagnosis of ["pid-in-a-local", "found-with-all"]) {
    await course.admin.commentOnDiagnosis({ params: pa1, body: { diagnosis, text: diagnosis } });
  }
  expect((await student.getSubmission({ params })).comments).toHaveLength(2);

  await course.sql(`delete from people where login = '${student.params.login}'`);
  expect(await course.sql("table cause_searches")).toEqual([]);
});

test("the public search waits for no hidden test, and starts only when the report is opened", async () => {
  const student = await newStudent();
  const hiddenPhase = Promise.withResolvers();
  await startSearching(undefined, (request) =>
    engine.grade({
      ...request,
      onPublicReport: (report) => request.onPublicReport(report).then(() => hiddenPhase.promise),
    }),
  );
  try {
    const params = await student.send(WRONG);
    await until(async () => (await course.sql("table public_reports")).length > 0);
    expect(await searches()).toEqual([]);
    expect((await explainedTo(student, params)).publicReport.diagnosis.isCause).toBe(true);
    expect(await course.sql("table reports")).toEqual([]);
  } finally {
    hiddenPhase.resolve();
  }
});

test("a search that nobody watches gives way to a grading, and is made afterwards", async () => {
  const ana = await newStudent();
  const bo = await newStudent();
  const grading = Promise.withResolvers();
  let begun = 0;
  let left = 0;
  async function diagnose({ scope, beforeSession }) {
    if (++begun > 1) return foundWith(scope);
    try {
      for (;;) {
        await beforeSession();
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
    } finally {
      left++;
    }
  }
  await startSearching(diagnose, async (request) => {
    if (begun > 0) await grading.promise;
    return engine.grade(request);
  });
  try {
    await ana.send(WRONG);
    await until(() => begun === 1);
    await bo.send(RIGHT);
    await until(() => left === 1);
    await until(async () => (await searches())[0].attempts === 0);
    expect(await claimSearch(course.db, 1000)).toBeNull();
  } finally {
    grading.resolve();
  }
  await until(async () => (await searches())[0].done);
  expect(await searches()).toEqual([{ number: 1, scope: "all", attempts: 1, done: true }]);
});

test("only a student's latest turn-in is searched unopened, and no grading of a regrade", async () => {
  const student = await newStudent();
  const scheduleAll = async () => {
    await course.work();
    for (const { id } of await course.sql("table gradings")) await scheduleSearch(course.db, id);
  };
  await student.send(WRONG);
  await scheduleAll();
  await student.send(`${WRONG}\n`);
  await course.admin.startRegrade({ params: pa1, body: {} });
  await scheduleAll();
  expect(await course.sql("select from gradings")).toHaveLength(4);
  expect(await searches()).toMatchObject([{ number: 2, scope: "all" }]);
});

test("a search outlives its worker, and one that keeps failing leaves the report as it was", async () => {
  const student = await newStudent();
  const params = await student.send(WRONG);
  await course.work();
  const { isFindingCause, ...stored } = await course.admin.getSubmission({ params });
  expect(isFindingCause).toBe(true);
  // This claim is that of a worker which has died.
  expect(await claimSearch(course.db, 0)).not.toBeNull();

  const diagnose = vi.fn(() => Promise.reject(new Error("A fault of ours")));
  await startSearching(diagnose);
  expect(await explainedTo(course.admin, params)).toEqual(stored);
  expect(diagnose).toHaveBeenCalledTimes(MAX_SEARCH_ATTEMPTS - 1);
});
