/**
 * Publishes each withheld grade when its student's extension has ended. That is stored, not computed:
 * an extension that is lengthened afterwards must not reopen turn-ins for someone who has seen the
 * hidden tests.
 */
import { hasTimeLeft } from "#course";
import * as store from "#store";
import type { Database } from "#store";
import type { FastifyBaseLogger } from "fastify";
import { listExtendedStudents } from "./extensions.ts";

const LOOK_EVERY_MS = 5000;

/** The ids of the students whose grade is withheld, though they have no time left. */
async function findDue(db: Database, name: string, now: Date): Promise<number[]> {
  const assignment = await store.findAssignment(db, name);
  if (assignment === undefined) return [];
  const working = (await listExtendedStudents(db, assignment))
    .filter(({ extension }) => hasTimeLeft(assignment, extension, now.toISOString()))
    .map(({ id }) => id);
  const withheld = (await store.listWithheld(db, name)).map(({ personId }) => personId);
  // Someone who is inactive for a while must not come back to find their time cut off.
  const active = (await store.listMembers(db, withheld)).filter((member) => member.active);
  return active.map(({ id }) => id).filter((id) => !working.includes(id));
}

export async function publishDueGrades(db: Database, now: Date): Promise<void> {
  const names = new Set((await store.listWithheld(db)).map(({ assignment }) => assignment));
  for (const assignment of names) {
    // The lock holds turn-ins back, so it is taken only when there is something to do.
    if ((await findDue(db, assignment, now)).length === 0) continue;
    await store.inTransaction(db, async (trx) => {
      await store.lockAssignment(trx, assignment);
      const ids = await findDue(trx, assignment, now);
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
export function startLatePublisher(
  db: Database,
  log: FastifyBaseLogger,
  now = () => new Date(),
): () => Promise<void> {
  let looking: Promise<void> | null = null;
  const timer = setInterval(() => {
    looking ??= publishDueGrades(db, now())
      .catch((err: unknown) => {
        // The requests that need the database report its outage.
        if (store.databaseFailureOf(err) !== "down")
          log.error({ err }, "withheld grades could not be published");
      })
      .finally(() => (looking = null));
  }, LOOK_EVERY_MS);
  return async () => {
    clearInterval(timer);
    await looking;
  };
}
