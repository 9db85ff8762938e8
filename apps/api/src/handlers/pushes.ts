import type { Push } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import type { Handlers } from "../handler-types.ts";
import { checkMayAdjust, requireAssignment, requirePerson } from "../lookups.ts";
import { requirePublicUrl } from "../lti/addresses.ts";
import { requireCourseLink } from "../lti/course-link.ts";
import { describePush } from "../lti/push-state.ts";
import { Refusal } from "../refusal.ts";

/** Returns the state of sending ("pushing") the assignment's grades to the course site. */
const readGradeSyncStatus = (db: Database, name: string): Promise<Push> =>
  store.inSnapshot(db, async (trx) => describePush(trx, await requireAssignment(trx, name)));

function scheduleGradeSync(trx: Database, assignment: string): Promise<void> {
  return store.updateGradeBookColumn(trx, assignment, {
    asked_at: new Date(),
    retry_at: null,
    failures: 0,
  });
}

export const pushHandlers = {
  getPush: ({ db, params }) => readGradeSyncStatus(db, params.assignment),

  async pushGrades({ db, caller, params, body, publicUrl }) {
    requirePublicUrl(publicUrl);
    await store.inTransaction(db, async (trx) => {
      const { name, publishedAt } = await requireAssignment(trx, params.assignment);
      await requireCourseLink(trx);
      if (publishedAt === null)
        throw new Refusal(
          "conflict",
          `The grades of ${name} are not published. Publish them before you send them to the course site.`,
        );
      await store.addGradeBookColumn(trx, name);
      if (body.sendsZeros !== undefined)
        await store.updateGradeBookColumn(trx, name, { sends_zeros: body.sendsZeros });
      await scheduleGradeSync(trx, name);
      await store.recordChanges(trx, caller.id, [
        { action: "lti.push", assignment: name, after: body },
      ]);
    });
    return readGradeSyncStatus(db, params.assignment);
  },

  async decideHeldGrade({ db, caller, params, body: { decision } }) {
    await store.inTransaction(db, async (trx) => {
      const { name } = await requireAssignment(trx, params.assignment);
      const person = await requirePerson(trx, params.login);
      checkMayAdjust(person, caller);
      await store.lockGradeSync(trx, name);
      const record = (await store.listScoreRecords(trx, name)).get(person.id);
      // "held" means that someone changed the grade at the course site, so ours was not sent.
      // "kept" means that staff then chose to keep the course site's value.
      if (record?.obstacle?.state !== "held" && record?.obstacle?.state !== "kept") {
        throw new Refusal(
          "conflict",
          `The grade of ${person.login} does not conflict with the course site's, so there is nothing to decide.`,
        );
      }
      const { obstacle } = record;
      // To send our grade anyway, the site's current value is added to `excused`, the list of
      // values that we may overwrite. If the site's value changes again, the grade is held again.
      const decided =
        decision === "send"
          ? { ...record, excused: [...record.excused, obstacle.theirs], obstacle: null }
          : { ...record, obstacle: { ...obstacle, state: "kept" as const } };
      await store.saveScoreRecords(trx, name, [[person.id, decided]]);
      await scheduleGradeSync(trx, name);
      const after = { ours: obstacle.score, theirs: obstacle.theirs };
      await store.recordChanges(trx, caller.id, [
        { action: `lti.${decision}`, assignment: name, subjectId: person.id, after },
      ]);
    });
    return readGradeSyncStatus(db, params.assignment);
  },
} satisfies Partial<Handlers>;
