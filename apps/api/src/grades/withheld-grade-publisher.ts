/**
 * When the class's grades are published, a student's grade can be withheld if their extension has
 * not ended. This file publishes each such grade when the extension has ended. Publishing a grade
 * shows the student the hidden tests and closes their turn-ins. The time of publishing is stored,
 * so that lengthening the extension later cannot reopen turn-ins.
 */
import { isExtensionRunning } from "#course";
import * as store from "#store";
import type { Database } from "#store";
import type { FastifyBaseLogger } from "fastify";
import { listStudentsWithExtensions } from "./extensions.ts";

const POLL_INTERVAL_MS = 5000;

/**
 * Returns the ids of the active students whose grade is still withheld although their extension has
 * ended.
 */
async function findPublishableStudentIds(
  db: Database,
  assignmentName: string,
  now: Date,
): Promise<number[]> {
  const assignment = await store.findAssignment(db, assignmentName);
  if (assignment === undefined) return [];
  const idsWithRunningExtension = (await listStudentsWithExtensions(db, assignment))
    .filter(({ extension }) => isExtensionRunning(assignment, extension, now.toISOString()))
    .map(({ id }) => id);
  const withheld = (await store.listWithheld(db, assignmentName)).map(({ personId }) => personId);
  // An inactive student's grade stays withheld. That student may be made active again before their
  // extension ends.
  const active = (await store.listPeopleWithCanvas(db, withheld)).filter((member) => member.active);
  return active.map(({ id }) => id).filter((id) => !idsWithRunningExtension.includes(id));
}

export async function publishDueGrades(db: Database, now: Date): Promise<void> {
  const names = new Set((await store.listWithheld(db)).map(({ assignment }) => assignment));
  for (const assignment of names) {
    // The lock blocks turn-ins, so it is taken only when there is a grade to publish.
    if ((await findPublishableStudentIds(db, assignment, now)).length === 0) continue;
    await store.inTransaction(db, async (trx) => {
      await store.lockAssignment(trx, assignment);
      const ids = await findPublishableStudentIds(trx, assignment, now);
      await store.publishWithheld(trx, assignment, now, ids);
      const after = { publishedAt: now.toISOString() };
      const entries = ids.map((subjectId) => ({
        action: "grade.publish",
        assignment,
        subjectId,
        after,
      }));
      await store.recordChanges(trx, null, entries);
    });
  }
}

/** Returns a function that stops the publisher. */
export function startWithheldGradePublisher(
  db: Database,
  log: FastifyBaseLogger,
  now = () => new Date(),
): () => Promise<void> {
  let polling: Promise<void> | null = null;
  const timer = setInterval(() => {
    polling ??= publishDueGrades(db, now())
      .catch((err: unknown) => {
        // An outage of the database is not logged here, because every failing request logs it
        // already.
        if (store.databaseFailureOf(err) !== "down")
          log.error({ err }, "withheld grades could not be published");
      })
      .finally(() => (polling = null));
  }, POLL_INTERVAL_MS);
  return async () => {
    clearInterval(timer);
    await polling;
  };
}
