import {
  checkPublishable,
  isExtensionRunning,
  warningsAboutLostLateDayChance,
  warningsAboutUnusableLateDays,
  loginsLosingLateDayChance,
} from "#course";
import type { Assignment } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import { listStudentsWithExtensions, type StudentWithExtension } from "../grades/extensions.ts";
import { loadTermGrades, type StudentTermGrades } from "../grades/term.ts";
import { warningsAboutPublishing } from "../grades/warnings.ts";
import type { Handlers } from "../handler-types.ts";
import { requireAssignment } from "../lookups.ts";
import { changeAssignment } from "./assignments.ts";

interface PublishOptions {
  /**
   * Skips `checkPublishable`. If grades are already published and `exceptExtended` is false, it
   * also publishes the withheld grades.
   */
  force: boolean;
  /** Withholds the grades of students whose extension has not ended. */
  exceptExtended: boolean;
}

const loginsOf = (people: readonly { login: string }[]): string[] =>
  people.map(({ login }) => login);

async function loadStudentGrades(trx: Database, name: string): Promise<StudentTermGrades[]> {
  await requireAssignment(trx, name);
  return (await loadTermGrades(trx)).students;
}

async function listStudentsWithRunningExtension(
  trx: Database,
  assignment: Assignment,
  now: Date,
): Promise<StudentWithExtension[]> {
  const extended = await listStudentsWithExtensions(trx, assignment);
  return extended.filter(({ extension }) =>
    isExtensionRunning(assignment, extension, now.toISOString()),
  );
}

/**
 * Withholds or releases the grades of students with extensions, and returns the assignment's new
 * `publishedAt`.
 */
async function publish(
  trx: Database,
  assignment: Assignment,
  { force, exceptExtended }: PublishOptions,
  now: Date,
): Promise<string> {
  const { name, publishedAt } = assignment;
  if (publishedAt !== null) {
    if (force && !exceptExtended) await store.publishWithheld(trx, name, now);
    return publishedAt;
  }
  const studentsWithRunningExtension = await listStudentsWithRunningExtension(trx, assignment, now);
  if (!force)
    checkPublishable(
      assignment,
      exceptExtended ? [] : studentsWithRunningExtension,
      now.toISOString(),
    );
  if (exceptExtended)
    await store.withholdGrades(
      trx,
      name,
      studentsWithRunningExtension.map(({ id }) => id),
    );
  return now.toISOString();
}

type Withheld = Pick<store.AuditedChange, "assignment"> & { personId: number };

/**
 * Returns an audit entry for each student whose grade is newly withheld, or is no longer withheld.
 */
function auditEntriesForWithholding(
  before: readonly Withheld[],
  after: readonly Withheld[],
): store.AuditedChange[] {
  const entries = (
    action: string,
    grades: readonly Withheld[],
    excludedGrades: readonly Withheld[],
  ): store.AuditedChange[] =>
    grades
      .filter(({ personId }) => !excludedGrades.some((other) => other.personId === personId))
      .map(({ assignment, personId }) => ({ action, assignment, subjectId: personId }));
  return [...entries("grade.withhold", after, before), ...entries("grade.publish", before, after)];
}

export const publicationHandlers = {
  previewPublication: ({ db, params, now }) =>
    store.inSnapshot(db, async (trx) => {
      const assignment = await requireAssignment(trx, params.assignment);
      const students = await loadStudentGrades(trx, assignment.name);
      const cutOff = loginsLosingLateDayChance(assignment.name, students, now().toISOString());
      const warnings = await warningsAboutPublishing(trx, assignment);
      return {
        cutOff,
        withheld: loginsOf(await store.listWithheld(trx, assignment.name)),
        extended: loginsOf(await listStudentsWithRunningExtension(trx, assignment, now())),
        warnings: [...warningsAboutLostLateDayChance(assignment.name, cutOff), ...warnings],
      };
    }),

  async publishGrades(call) {
    const { db, params, body, now } = call;
    const students = await store.inSnapshot(db, (trx) => loadStudentGrades(trx, params.assignment));
    // These students could still use late days to turn in, and publishing takes that chance away.
    const loginsWithUsableLateDays = loginsLosingLateDayChance(
      params.assignment,
      students,
      now().toISOString(),
    );
    const after = await changeAssignment(call, "grades.publish", async (before, trx) => {
      const earlier = await store.listWithheld(trx, before.name);
      const publishedAt = await publish(trx, before, body, now());
      await store.recordChanges(
        trx,
        call.caller.id,
        auditEntriesForWithholding(earlier, await store.listWithheld(trx, before.name)),
      );
      await store.addGradeBookColumn(trx, before.name);
      return { ...before, publishedAt };
    });
    const withheld = loginsOf(await store.listWithheld(db, after.name));
    const cutOff = loginsWithUsableLateDays.filter((login) => !withheld.includes(login));
    const withheldStudents = students.filter(({ member }) => withheld.includes(member.login));
    const warnings = [
      ...(await store.inSnapshot(db, (trx) => warningsAboutPublishing(trx, after))),
      ...warningsAboutUnusableLateDays(after.name, withheldStudents),
    ];
    // Unlike other warnings, cautions must be confirmed by staff.
    const cautions = warningsAboutLostLateDayChance(after.name, cutOff);
    return { ...after, cutOff, withheld, cautions, warnings: [...cautions, ...warnings] };
  },

  unpublishGrades: (call) =>
    changeAssignment(call, "grades.unpublish", async (before, trx) => {
      // This deletes the records of the grades that were withheld because of an extension.
      await store.deleteDelayedPublications(trx, before.name);
      return { ...before, publishedAt: null };
    }),
} satisfies Partial<Handlers>;
