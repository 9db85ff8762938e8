import { routes } from "#protocol";
import { expect, test } from "vitest";
import { fileOf, pa1, refusalOf, RIGHT, newCourse, WRONG } from "./course.ts";

/** The taught kernel, which does `then` at its 2,000th switch. No public test gets that far. */
const kernelThat = (then: string) =>
  `import { GetCurProc, Panic, Printf, RestoreContext, SaveContext } from "umix/kernel";
  import * as umix from "umix/kernel";
  let from = 0;
  let switches = 0;
  export function MySwitchContext(p: number): number {
    if (++switches === 2000) {
      ${then.padEnd(40)}
    }
    let resumed = false;
    from = GetCurProc();
    SaveContext(from);
    if (!resumed) {
      resumed = true;
      RestoreContext(p);
    }
    return from;
  }`;

const KERNELS = {
  passes: kernelThat(""),
  fails: kernelThat("return -1;"),
  panics: kernelThat('Panic("secret");'),
  prints: kernelThat('Printf("secret");'),
  spins: kernelThat("for (;;) {}"),
  cheats: kernelThat('umix[`Switch${"Context"}`](p);'),
};

/** What differs between any two students, whatever their kernels do. */
const INCIDENTAL =
  /"(id|login|name|sha256|signature|receivedAt|now|requestId|browserKey)":"(?!exercise)[^"]*"/g;

/** These hold the file itself. recordings.test.ts checks which run a student is shown. */
const WITH_THE_SOURCE = ["getSubmissionSource", "downloadSubmission", "getRecording"];

/** Every answer that the API gives this student to a question, and to their uploads again. */
async function everythingSeenBy({ app }, student) {
  const { submissions } = await student.getStanding(student);
  const seen = [];
  for (const { id, number } of submissions) {
    const params = { ...student.params, id, version: "abcd" };
    for (const [name, { method, path }] of Object.entries(routes)) {
      if (method !== "GET" || WITH_THE_SOURCE.includes(name)) continue;
      const url = `/api/v1${path.replace(/:(\w+)/g, (_, key) => params[key])}`;
      const answer = await app.inject({
        url,
        headers: { authorization: `Bearer ${student.token}` },
      });
      seen.push([
        name,
        answer.statusCode,
        Object.keys(answer.headers),
        answer.body.length,
        answer.body,
      ]);
    }
    const { bytes } = await student.downloadSubmission({ params });
    const repeat = await student.send(Buffer.from(bytes).toString(), {
      idempotencyKey: `${number}`,
    });
    seen.push(["turnIn", JSON.stringify(repeat)]);
  }
  return seen.map((parts) => parts.join(" ").replace(INCIDENTAL, "$1"));
}

test("students whose kernels differ only on hidden tests get the same answers", async () => {
  const course = await newCourse();
  const { addPerson, admin, work } = course;
  await admin.updateAssignment({ params: pa1, body: { counting: "best" } });
  const students = [];
  const turnIn = async (kernel: string) => {
    const student = await addPerson(`s${students.length}`);
    students.push(student);
    await student.send(WRONG, { idempotencyKey: "1" });
    await work();
    return student.send(kernel, { idempotencyKey: "2" });
  };
  for (const kernel of Object.values(KERNELS)) await turnIn(kernel);
  // The hidden phase can also crash our sandbox, or still be under way.
  await turnIn(KERNELS.passes);
  await work({ publicOnly: true });
  await course.failUnfinished();
  await turnIn(KERNELS.passes);
  await work({ publicOnly: true });
  await admin.setOverride({ params: students[1].params, body: { score: 1, comment: "secret" } });

  const outcomes = [];
  for (const student of students) {
    const [{ status, score }] = (await admin.getStanding(student)).submissions;
    outcomes.push(status === "graded" ? (score === 100 ? "right" : "wrong") : status);
  }
  expect(outcomes.join(" ")).toBe("right wrong wrong wrong wrong rejected error running");
  const expected = await everythingSeenBy(course, students[0]);
  expect(expected.join()).toContain('"status":"graded"');
  expect(expected.join()).not.toMatch(/"(score|grade|report|diagnosis|adjustments)"/);
  for (const student of students.slice(1)) {
    expect(await everythingSeenBy(course, student)).toEqual(expected);
  }
});

test("publishing shows students the rest and closes their turn-ins, until it is taken back", async () => {
  const { addPerson, admin, work } = await newCourse();
  const ana = await addPerson("ana");
  const params = await ana.send(WRONG);
  await work();
  const hidden = await ana.getSubmission({ params });

  await admin.publishGrades({ params: pa1 });
  const shown = await ana.getSubmission({ params });
  expect(shown).toEqual(await admin.getSubmission({ params }));
  expect(shown.report.diagnosis.id).toBe("pid-in-a-local");
  expect(shown.report.smallestFailingProgram.source).toContain("Yield");
  expect((await ana.getStanding(ana)).grade.score).toBe(shown.score);
  expect((await refusalOf(ana.send(RIGHT))).code).toBe("closed");

  await admin.unpublishGrades({ params: pa1 });
  expect(await ana.getSubmission({ params })).toEqual(hidden);
});

test("the cause of a fault of ours is for staff alone, even after publishing", async () => {
  const { addPerson, admin, failUnfinished } = await newCourse();
  const ana = await addPerson("ana");
  const params = await admin.turnInForStudent({ params: ana.params, file: fileOf(RIGHT) });
  await failUnfinished();
  await admin.publishGrades({ params: pa1 });
  expect((await admin.getSubmission({ params })).error).toBe("sandbox died");
  const seen = await ana.getSubmission({ params });
  expect(seen.status).toBe("error");
  expect(JSON.stringify(seen)).not.toMatch(/sandbox died|"score"/);
});
