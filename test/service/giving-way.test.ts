import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { createEngine } from "#engine";
import { openQueue } from "#queue";
import { sandboxProcessCount, startWorker } from "#worker";
import { RIGHT, startCourse, WRONG } from "../../apps/api/test/course.ts";
import { LONG_WAIT, outcomeOf } from "./support/course.ts";

/** A real worker with one slot, whose hidden phases keep their sandbox until `letHiddenGoOn`. */
async function startWorkerWithEndlessHiddenPhases({ db, databaseUrl }) {
  const log = pino({ level: "silent" });
  const queue = await openQueue({ databaseUrl, log });
  const engine = createEngine({ processes: sandboxProcessCount(1) });
  const gate = Promise.withResolvers();
  const grade = (request) =>
    engine.grade({
      ...request,
      onPublicReport: (report) => request.onPublicReport(report).then(() => gate.promise),
    });
  const settings = { slots: 1, leaseMs: 60_000, version: "test", confinementTrouble: null };
  const worker = await startWorker({ db, queue, log, engine: { grade }, ...settings });
  onTestFinished(async () => {
    gate.resolve();
    await worker.stop();
    await Promise.all([queue.close(), engine.close()]);
  });
  return { letHiddenGoOn: gate.resolve };
}

test("public results do not wait for a hidden phase, which still ends with the same report", async () => {
  const course = await startCourse();
  const { letHiddenGoOn } = await startWorkerWithEndlessHiddenPhases(course);

  // From the third on, the worker's jobs are all hidden ones, and the queue sends it no more.
  const ids = [];
  for (const [login, text] of Object.entries({ ana: WRONG, bo: RIGHT, cy: WRONG, di: RIGHT })) {
    const student = await course.addPerson(login);
    const { id } = await student.send(text);
    await vi.waitUntil(
      async () => (await student.getSubmission({ params: { id } })).publicReport,
      LONG_WAIT,
    );
    ids.push(id);
  }
  expect(await course.sql("table reports")).toEqual([]);

  letHiddenGoOn();
  const [overtaken, right, postponed] = await Promise.all(
    ids.map((id) => outcomeOf(course.admin, id)),
  );
  expect(right.score).toBe(100);
  expect(overtaken.status).toBe("graded");
  expect(overtaken.report).toEqual(postponed.report);
  expect(await course.sql("select distinct attempts from gradings")).toEqual([{ attempts: 1 }]);
});
