import {
  entryOf,
  exportBookAsCsv,
  exportBookForCanvas,
  type CanvasColumn,
  type CanvasIdentity,
  type GradeColumn,
} from "#course";
import { toHundredths, type Assignment, type Grade, type GradeBook } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import { loadTerms } from "../grades/term.ts";
import type { Handlers } from "../http/handler.ts";
import { checkMayAdjust, requirePerson } from "../lookups.ts";

function totalOf(grades: readonly Grade[]): number | null {
  if (grades.some(({ status }) => status === "pending" || status === "error")) return null;
  return toHundredths(grades.reduce((sum, { score }) => sum + (score ?? 0), 0));
}

/** Call it in a snapshot. */
async function loadBook(
  db: Database,
): Promise<{ book: GradeBook; columns: (GradeColumn & { assignment: Assignment })[] }> {
  const { assignments, students } = await loadTerms(db);
  const rows = students.map(({ member, grades: byName, balances, allowed, left }) => {
    const grades = assignments.map(({ name }) => entryOf(byName, name));
    const spent = assignments.map(({ name }) => entryOf(balances, name).spent);
    return {
      member,
      login: member.login,
      name: member.name,
      grades,
      lateDays: { allowed, left, spent },
      total: totalOf(grades),
    };
  });
  const columns = assignments.map((assignment, index) => ({
    assignment,
    rows: rows.map(({ member, grades }) => ({
      member,
      grade: grades[index] as Grade,
      counted: null,
    })),
  }));
  return { book: { assignments, students: rows }, columns };
}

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
      return { extra, allowed: (await store.readCourseSettings(trx)).lateDays + extra };
    }),

  getGradeBook: async ({ db }) => (await store.inSnapshot(db, loadBook)).book,

  exportGradeBook: ({ db, query: { format, missing } }) =>
    store.inSnapshot(db, async (trx) => {
      const { book, columns } = await loadBook(trx);
      const members = await store.listMembers<CanvasIdentity>(trx);
      const inactive = members.filter(({ role, active }) => role === "student" && !active);
      const options = {
        missing,
        inactive,
        canvasColumns: await store.readCanvasColumns<CanvasColumn>(trx),
      };
      if (format === "csv") return exportBookAsCsv(columns, book, options);
      return exportBookForCanvas(
        columns.filter(({ assignment }) => assignment.publishedAt !== null),
        options,
      );
    }),
} satisfies Partial<Handlers>;
