/** Long work must leave the event loop free to stamp turn-ins. */
import { ClassWideQueryThread } from "#api";
import { bundledGraderFolder, loadGrader, readGraderFolder } from "#engine";
import { API_PREFIX, createClient, routes } from "#protocol";
import { saveGraderVersion } from "#store";
import { describe, expect, onTestFinished, test } from "vitest";
import { descendantsOf } from "../../../test/service/support/processes.ts";
import { storedFormOf } from "../src/assignments/graders.ts";
import { CLASS_WIDE_ROUTES } from "../src/routing/class-wide-queries.ts";
import { fileOf, graderFiles, newCourse, pa1, refusalOf, RIGHT, startApi } from "./course.ts";

async function schedulerGraderWith(workloads) {
  const files = await readGraderFolder(bundledGraderFolder("pa2"));
  const manifest = JSON.parse(files["grader.json"]);
  manifest.rubric = [{ heading: "Ours", tests: [{ name: "long", points: 1, workloads }] }];
  return { ...files, "grader.json": JSON.stringify(manifest) };
}

describe("publishing a grader", () => {
  const HUGE = Array(400).fill("fifo (fork exit)*99999");

  test("leaves no sandbox behind", async () => {
    const { admin } = await newCourse();
    const sandboxes = () =>
      descendantsOf(process.pid).filter(({ command }) => /isolate/.test(command));
    const before = sandboxes();
    const files = await graderFiles((manifest) => (manifest.title = "Ours"));
    expect((await admin.publishGrader({ body: { files } })).created).toBe(true);
    expect(sandboxes()).toEqual(before);
  });

  test("is refused for too many words, though such a grader still loads once it is stored", async () => {
    const { admin, db } = await newCourse();
    const files = await schedulerGraderWith(HUGE);
    const { details } = await refusalOf(admin.publishGrader({ body: { files } }));
    expect(details).toEqual([expect.stringMatching(/79,999,600 words.*limit is 2,000,000/)]);

    const grader = storedFormOf(loadGrader(files));
    await saveGraderVersion(db, grader);
    await admin.createAssignment({ body: { name: "pa2", graderVersion: grader.version } });
    const kit = await admin.getKit({ params: { assignment: "pa2" } });
    expect(kit.version).toBe(grader.kitVersion);
  });

  test("keeps to the limits that are configured", async () => {
    const { databaseUrl, adminToken } = await newCourse();
    const { url } = await startApi(databaseUrl, { limits: { grader: { tests: 3 } } });
    const body = { files: await graderFiles(() => undefined) };
    const { details } = await refusalOf(
      createClient({ url, token: adminToken }).publishGrader({ body }),
    );
    expect(details).toEqual([expect.stringMatching(/tests, and the limit is 3\. /)]);
  });
});

test("a body with too many values is refused, and commas in its text are not values", async () => {
  const { admin } = await newCourse();
  const retry = (gradingIds) => refusalOf(admin.retryGradings({ body: { gradingIds } }));
  expect(await retry(Array(60_001).fill(0))).toMatchObject({
    status: 413,
    message: expect.stringContaining("60000 values"),
  });
  expect((await retry([`"${",".repeat(100_000)}\\`, ",".repeat(100_000)])).status).toBe(400);
});

test("the routes that read a whole class answer from their thread as they would without it", async () => {
  const course = await newCourse();
  const ana = await course.addPerson("ana", "student", { name: "Ana Ñ" });
  await ana.turnIn({ params: pa1, file: fileOf(RIGHT) });
  await course.work();
  const { id } = await course.admin.startRegrade({ params: pa1, body: {} });
  const classWideQueryThread = new ClassWideQueryThread(course.databaseUrl);
  onTestFinished(() => classWideQueryThread.close());
  const threaded = await startApi(course.databaseUrl, { classWideQueryThread, now: course.now });
  async function get({ app }, name, assignment, token = course.adminToken) {
    const path = routes[name].path.replace(":assignment", assignment).replace(":id", id);
    const headers = { authorization: `Bearer ${token}` };
    const answer = await app.inject({ url: API_PREFIX + path, headers });
    const body = answer.json();
    return [answer.statusCode, answer.headers["content-type"], body.error?.message ?? body];
  }

  for (const name of CLASS_WIDE_ROUTES) {
    for (const assignment of ["pa1", "none"]) {
      expect(await get(threaded, name, assignment), name).toEqual(
        await get(course, name, assignment),
      );
    }
    expect((await get(threaded, name, "pa1", ana.token))[0]).toBe(403);
  }

  // A thread that has ended is replaced.
  await classWideQueryThread.close();
  const [, , { students }] = await get(threaded, "listStudents", "pa1");
  expect(students).toMatchObject([{ name: "Ana Ñ", grade: { score: 100 } }]);
});
