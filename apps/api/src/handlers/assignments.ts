import { changePolicy, count, DEFAULT_POLICY, warningsAboutChanges } from "#course";
import { kitOf } from "#engine";
import { kindNamed, languagesOf } from "#kinds";
import type { Assignment, AssignmentChanges, GraderVersion } from "#protocol";
import * as store from "#store";
import type { AssignmentSettings, Database } from "#store";
import { changeKind, warningsAboutKind } from "../assignments/change-kind.ts";
import { resolveGrader } from "../assignments/graders.ts";
import { warningsAboutParts } from "../assignments/parts.ts";
import { withOwnPublicationTimes, assignmentAsPublishedTo } from "../grades/own-assignment.ts";
import { wakeWorkers } from "../gradings/wake-workers.ts";
import type { CallerContext, RequestContext, Handlers } from "../handler-types.ts";
import {
  lockAndReadAssignment,
  requireAssignment,
  requireGrader,
  requireOpenAssignment,
} from "../lookups.ts";
import { Refusal } from "../refusal.ts";

function withChanges(
  settings: AssignmentSettings,
  changes: AssignmentChanges,
  kind: string | undefined,
): AssignmentSettings {
  const supportedLanguages = languagesOf(kindNamed(kind));
  const wanted = changes.languages ?? settings.languages;
  const languages = [...new Set(wanted)].filter((language) =>
    supportedLanguages.includes(language),
  );
  if (changes.languages?.some((language) => !supportedLanguages.includes(language))) {
    throw new Refusal(
      "invalid",
      `${settings.name} can be done only in ${supportedLanguages.join(" or ")}.`,
    );
  }
  return {
    ...settings,
    ...changePolicy(settings, changes),
    title: changes.title ?? settings.title,
    languages: languages.length > 0 ? languages : supportedLanguages,
  };
}

/**
 * Updates the settings that were taken from the old grader to match the new one. Settings that
 * staff chose are kept.
 */
async function settingsForNewGrader(
  trx: Database,
  before: Assignment,
  grader: GraderVersion,
): Promise<AssignmentSettings> {
  const oldGrader = await requireGrader(trx, before.graderVersion);
  const acceptsAllLanguages = languagesOf(kindNamed(before.kind)).every((one) =>
    before.languages.includes(one),
  );
  const isOtherKind = grader.kind !== before.kind;
  return {
    ...before,
    graderVersion: grader.version,
    title: before.title === oldGrader.title ? grader.title : before.title,
    languages:
      isOtherKind && acceptsAllLanguages ? languagesOf(kindNamed(grader.kind)) : before.languages,
  };
}

/** Applies `change` to the assignment, saves the result, and writes the audit entry. */
export function changeAssignment(
  { db, params, record }: RequestContext & CallerContext & { params: { assignment: string } },
  action: string,
  change: (before: Assignment, trx: Database) => AssignmentSettings | Promise<AssignmentSettings>,
): Promise<Assignment> {
  return store.inTransaction(db, async (trx) => {
    // Changing to a grader for another kind of assignment (such as threads in place of semaphores)
    // starts a regrade, and the regrades' lock must always be taken before the assignment's.
    await store.lockRegrades(trx, params.assignment);
    const before = await lockAndReadAssignment(trx, params.assignment);
    const after = await store.saveAssignment(trx, await change(before, trx));
    await record(trx, [{ action, assignment: after.name, before, after }]);
    return after;
  });
}

async function checkRemovable(trx: Database, name: string): Promise<void> {
  const turnIns = await store.countSubmissions(trx, name);
  if (turnIns > 0) {
    const message = `${name} cannot be removed, because it has ${count(turnIns, "turn-in")}. That count includes withdrawn turn-ins and those by staff.`;
    throw new Refusal("conflict", message);
  }
  if ((await store.listAssignments(trx)).length === 1) {
    throw new Refusal("conflict", `${name} is the course's only assignment. Add another first.`);
  }
}

export const assignmentHandlers = {
  listAssignments: async ({ db, caller }) => ({
    assignments: await withOwnPublicationTimes(db, await store.listAssignments(db), caller),
  }),

  async getAssignment({ db, caller, params }) {
    const assignment = await requireAssignment(db, params.assignment);
    return caller.role === "student"
      ? assignmentAsPublishedTo(db, assignment, caller.id)
      : assignment;
  },

  async getKit({ db, caller, params, now }) {
    const assignment = await requireOpenAssignment(db, params.assignment, caller, now());
    return kitOf(await store.readGraderFiles(db, assignment.graderVersion));
  },

  createAssignment: ({ db, caller, body, now }) =>
    store.inTransaction(db, async (trx) => {
      const { name } = body;
      await store.lockAssignment(trx, name);
      const others = await store.listAssignments(trx);
      if (others.some((other) => other.name === name)) {
        throw new Refusal("conflict", `There is an assignment "${name}" already.`);
      }
      // A course begins with an assignment, and its last one cannot be removed.
      const latest = others.at(-1) as Assignment;
      const grader = await resolveGrader(trx, body.graderVersion ?? latest.graderVersion);
      const defaults = {
        ...DEFAULT_POLICY,
        name,
        title: grader.title,
        graderVersion: grader.version,
        languages: languagesOf(kindNamed(grader.kind)),
        timezone: latest.timezone,
      };
      const after = await store.saveAssignment(trx, withChanges(defaults, body, grader.kind));
      await store.recordChanges(trx, caller.id, [
        { action: "assignment.create", assignment: name, after },
      ]);
      const warnings = warningsAboutChanges(after, body, now());
      warnings.push(...(await warningsAboutParts(trx, after)));
      warnings.push(...warningsAboutKind(after, grader));
      return { ...after, warnings };
    }),

  async updateAssignment(call) {
    const { db, params, body, query } = call;
    // Cautions are reasons to ask staff for confirmation. Here the only caution is for changing the
    // assignment to a grader of another kind.
    const cautions: string[] = [];
    const after = await changeAssignment(call, "assignment.update", async (before, trx) => {
      const grader = await resolveGrader(trx, body.graderVersion ?? before.graderVersion);
      const isOtherGrader = grader.version !== before.graderVersion;
      if (isOtherGrader && (await store.isGraderInUse(trx, before.name))) {
        if (grader.kind === before.kind) {
          const message = `The grader of ${before.name} was not changed, because grading has begun. Start a regrade with the new grader.`;
          throw new Refusal("conflict", message);
        }
        const change = { assignment: before, grader, force: query.force };
        cautions.push(await changeKind(trx, { ...change, requestId: call.request.id }));
      }
      const settings = await settingsForNewGrader(trx, before, grader);
      return withChanges(settings, body, grader.kind);
    });
    if (cautions.length > 0) await wakeWorkers(call, params.assignment);
    const warnings = [...cautions, ...warningsAboutChanges(after, body, call.now())];
    if (body.due !== undefined || cautions.length > 0) {
      warnings.push(...(await warningsAboutParts(db, after)));
    }
    return { ...after, cautions, warnings };
  },

  removeAssignment: ({ db, params, query, record }) =>
    store.inTransaction(db, async (trx) => {
      await store.lockAssignmentList(trx);
      const before = await lockAndReadAssignment(trx, params.assignment);
      const assignment = before.name;
      const adjustments = await store.listAdjustments(trx, assignment);
      await checkRemovable(trx, assignment);
      const hasGradesByHand = [...adjustments.values()].some(
        ({ override, marks }) => override !== null || marks.length > 0,
      );
      if (!query.force && hasGradesByHand) {
        const message = `${assignment} has grades that staff set by hand, which would be deleted with it.`;
        throw new Refusal("needs-force", message);
      }
      if (!query.force && (await store.anyStudentHasDrafts(trx, assignment))) {
        const message = `Students have drafts for ${assignment}, which would be deleted with it.`;
        throw new Refusal("needs-force", message);
      }
      await store.deleteAssignment(trx, assignment);
      await record(trx, [
        ...[...adjustments].map(([subjectId, studentAdjustments]) => ({
          action: "adjustments.remove",
          assignment,
          subjectId,
          before: studentAdjustments,
        })),
        { action: "assignment.remove", assignment, before },
      ]);
      return { done: true };
    }),
} satisfies Partial<Handlers>;
