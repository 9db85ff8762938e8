import {
  checkPublishable,
  isExtensionRunning,
  warningsAboutCutOff,
  warningsAboutUnusableLateDays,
  whoIsCutOff,
} from "#course";
import type { Assignment } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import { listExtendedStudents, type ExtendedStudent } from "../grades/extensions.ts";
import { loadTerms, type StudentTerm } from "../grades/term.ts";
import { warningsAboutPublishing } from "../grades/warnings.ts";
import type { Handlers } from "../handler-types.ts";
import { requireAssignment } from "../lookups.ts";
import { changeAssignment } from "./assignments.ts";

interface PublishOptions {
  /** Skips the checks. If grades are already published, it publishes the withheld grades too. */
  force: boolean;
  /** Withholds the grades of students whose extension has not ended. */
  exceptExtended: boolean;
}

const loginsOf = (people: readonly { login: string }[]): string[] =>
  people.map(({ login }) => login);

async function loadClass(trx: Database, name: string): Promise<StudentTerm[]> {
  await requireAssignment(trx, name);
  return (await loadTerms(trx)).students;
}

async function listStillWorking(
  trx: Database,
  assignment: Assignment,
  now: Date,
): Promise<ExtendedStudent[]> {
  const extended = await listExtendedStudents(trx, assignment);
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
  const working = await listStillWorking(trx, assignment, now);
  if (!force) checkPublishable(assignment, exceptExtended ? [] : working, now.toISOString());
  if (exceptExtended)
    await store.withholdGrades(
      trx,
      name,
      working.map(({ id }) => id),
    );
  return now.toISOString();
}

type Withheld = Pick<store.AuditedChange, "assignment"> & { personId: number };

/**
 * Returns an audit entry for each student whose grade is newly withheld, or is no longer withheld.
 */
function entriesAbout(
  before: readonly Withheld[],
  after: readonly Withheld[],
): store.AuditedChange[] {
  const entries = (
    action: string,
    some: readonly Withheld[],
    except: readonly Withheld[],
  ): store.AuditedChange[] =>
    some
      .filter(({ personId }) => !except.some((other) => other.personId === personId))
      .map(({ assignment, personId }) => ({ action, assignment, subjectId: personId }));
  return [...entries("grade.withhold", after, before), ...entries("grade.publish", before, after)];
}

export const publicationHandlers = {
  previewPublication: ({ db, params, now }) =>
    store.inSnapshot(db, async (trx) => {
      const assignment = await requireAssignment(trx, params.assignment);
      const students = await loadClass(trx, assignment.name);
      const cutOff = whoIsCutOff(assignment.name, students, now().toISOString());
      const warnings = await warningsAboutPublishing(trx, assignment);
      return {
        cutOff,
        withheld: loginsOf(await store.listWithheld(trx, assignment.name)),
        extended: loginsOf(await listStillWorking(trx, assignment, now())),
        warnings: [...warningsAboutCutOff(assignment.name, cutOff), ...warnings],
      };
    }),

  async publishGrades(call) {
    const { db, params, body, now } = call;
    const students = await store.inSnapshot(db, (trx) => loadClass(trx, params.assignment));
    // These students could still use late days to turn in, and publishing takes that chance away.
    const couldSpend = whoIsCutOff(params.assignment, students, now().toISOString());
    const after = await changeAssignment(call, "grades.publish", async (before, trx) => {
      const earlier = await store.listWithheld(trx, before.name);
      const publishedAt = await publish(trx, before, body, now());
      await store.recordChanges(
        trx,
        call.caller.id,
        entriesAbout(earlier, await store.listWithheld(trx, before.name)),
      );
      await store.addColumn(trx, before.name);
      return { ...before, publishedAt };
    });
    const withheld = loginsOf(await store.listWithheld(db, after.name));
    const cutOff = couldSpend.filter((login) => !withheld.includes(login));
    const stillWorking = students.filter(({ member }) => withheld.includes(member.login));
    const warnings = [
      ...(await store.inSnapshot(db, (trx) => warningsAboutPublishing(trx, after))),
      ...warningsAboutUnusableLateDays(after.name, stillWorking),
    ];
    // Unlike other warnings, cautions must be confirmed by staff.
    const cautions = warningsAboutCutOff(after.name, cutOff);
    return { ...after, cutOff, withheld, cautions, warnings: [...cautions, ...warnings] };
  },

  unpublishGrades: (call) =>
    changeAssignment(call, "grades.unpublish", async (before, trx) => {
      // This deletes the records of the grades that were withheld because of an extension.
      await store.deleteLatePublications(trx, before.name);
      return { ...before, publishedAt: null };
    }),
} satisfies Partial<Handlers>;
