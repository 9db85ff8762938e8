import * as store from "#store";
import { gradeBookOf } from "../grades/course-book.ts";
import { loadTermGrades } from "../grades/term.ts";
import type { Handlers } from "../handler-types.ts";
import { checkMayAdjust, requirePerson } from "../lookups.ts";

export const termHandlers = {
  getCourseSettings: ({ db }) => store.readCourseSettings(db),

  updateCourseSettings: ({ db, body, record }) =>
    store.inTransaction(db, async (trx) => {
      const before = await store.readCourseSettings(trx);
      if (Object.keys(body).length === 0) return before;
      await store.saveCourseSettings(trx, body);
      const after = await store.readCourseSettings(trx);
      await record(trx, [{ action: "course.update", before, after }]);
      return after;
    }),

  setExtraLateDays: ({ db, caller, params, body: { extra }, record }) =>
    store.inTransaction(db, async (trx) => {
      const person = await requirePerson(trx, params.login);
      checkMayAdjust(person, caller);
      const before = { extra: (await store.listExtraLateDays(trx, person.id)).get(person.id) ?? 0 };
      await store.saveExtraLateDays(trx, person.id, extra);
      await record(trx, [
        { action: "late-days.set", subjectId: person.id, before, after: { extra } },
      ]);
      // `allowed` is the student's total number of late days.
      return { extra, allowed: (await store.readCourseSettings(trx)).lateDays + extra };
    }),

  getGradeBook: async ({ db, now }) =>
    gradeBookOf(await store.inSnapshot(db, loadTermGrades), now()),
} satisfies Partial<Handlers>;
