/**
 * fixtures/releases holds a small made-up course as released versions saved it: with a late turn-in,
 * an extension, a waiver, an override, a pin, an applied regrade and a grading that still waits.
 * Add a backup with each new migration or format. Never make an existing one again.
 */
import { readdirSync, readFileSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { installedPath } from "#installation";
import { createClient } from "#protocol";
import { run } from "../support/commands.ts";
import { createDatabase } from "../support/database.ts";
import { startServer } from "../support/server.ts";
import { PA1, LONG_WAIT } from "./support/course.ts";

const folder = installedPath("fixtures/releases");
const names = readdirSync(folder).filter((name) => name.endsWith(".backup"));

it.each(names)("restores %s to a working course with the same grades", async (name) => {
  const file = `${folder}/${name}`;
  const expected = JSON.parse(readFileSync(file.replace(/backup$/, "json"), "utf8"));
  const env = { DATABASE_URL: await createDatabase() };
  expect(await run("umix", ["restore", file], { env })).toMatchObject({ status: 0 });
  const { admin, url, stop } = await startServer({ env });
  onTestFinished(() => stop());

  await vi.waitFor(async () => {
    const { students } = await admin.listStudents({ params: PA1 });
    const grades = Object.fromEntries(students.map(({ login, grade }) => [login, grade.score]));
    expect(grades).toEqual(expected.grades);
  }, LONG_WAIT);

  const student = createClient({ url, token: expected.studentToken });
  const { receipt } = expected;
  expect(await student.verifyReceipt({ body: receipt })).toEqual({ valid: true, stored: true });
  const { submissions } = await admin.getStanding({ params: { ...PA1, login: receipt.login } });
  for (const { id, score } of submissions) {
    expect((await admin.getSubmission({ params: { id } })).report.score).toBe(score);
  }
  const [regrade] = (await admin.listRegrades({ params: PA1 })).regrades;
  expect(await admin.undoRegrade({ params: { id: regrade.id } })).toMatchObject({
    status: "undone",
  });
});
