import { changeMarks, makeExtension, warningsAboutExtension, warningsAboutOverride } from "#course";
import {
  changedFields,
  deductionsByRule,
  marksAsFields,
  type Adjustments,
  type Assignment,
  type StudentAssignment,
  type Withdrawal,
} from "#protocol";
import * as store from "#store";
import type { Database, StoredSubmission } from "#store";
import { otherParts } from "../assignments/parts.ts";
import type { AuditedEdit } from "../audit/record.ts";
import { loadStanding } from "../grades/standing.ts";
import {
  loadStudentAssignment,
  type StudentAssignmentRecord,
} from "../grades/student-assignment.ts";
import type { CallerContext, RequestContext, Handlers } from "../handler-types.ts";
import { checkMayAdjust, requireAssignment, requirePerson } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

type Call = RequestContext & CallerContext & { params: { assignment: string; login: string } };

interface WorkContext extends StudentAssignmentRecord {
  trx: Database;
  assignment: Assignment;
  personId: number;
}

/**
 * Makes a change by staff to one student's work on an assignment, such as an extension or an
 * override, in a transaction. `change` returns its audit entry, or null if it did nothing.
 */
function applyStaffChange(
  { db, caller, params, record, signer, now }: Call,
  change: (context: WorkContext) => Promise<AuditedEdit | null>,
): Promise<StudentAssignment> {
  return store.inTransaction(db, async (trx) => {
    const person = await requirePerson(trx, params.login);
    checkMayAdjust(person, caller);
    await store.lockStudentAssignment(trx, params.assignment, person.id);
    const assignment = await requireAssignment(trx, params.assignment);
    const work = await loadStudentAssignment(trx, assignment, person.id);

    const entry = await change({ ...work, trx, assignment, personId: person.id });
    if (entry !== null) {
      const about = { assignment: assignment.name, subjectId: person.id };
      await record(trx, [{ ...entry, ...about }]);
    }
    return loadStanding(trx, person, { assignment, role: caller.role, signer }, now());
  });
}

/**
 * Sets one of a student's adjustments (extension, pin, override, excusal or waivers) to the value
 * that `newValue` returns. For a list, `itemOf` picks the edited item, which is all that `record`
 * compares when it checks for a conflicting edit.
 */
function adjust<Key extends keyof Adjustments>(
  call: Call,
  key: Key,
  action: string,
  newValue: (context: WorkContext) => Adjustments[Key] | Promise<Adjustments[Key]>,
  itemOf: (value: Adjustments[Key]) => unknown = (value) => value,
): Promise<StudentAssignment> {
  return applyStaffChange(call, async (context) => {
    const { trx, assignment, personId, storedAdjustments } = context;
    const after = await newValue(context);
    const before = storedAdjustments[key];
    if (before === null && after === null) return null;
    await store.saveAdjustments(trx, assignment.name, personId, {
      ...storedAdjustments,
      [key]: after,
    });
    return { action, before, after, item: { before: itemOf(before), after: itemOf(after) } };
  });
}

function adjustWaivers(
  call: Call & { params: { rule: string } },
  action: string,
  newValue: (context: WorkContext) => Adjustments["waivers"] | Promise<Adjustments["waivers"]>,
): Promise<StudentAssignment> {
  return adjust(call, "waivers", action, newValue, (waivers) =>
    waivers.find(({ rule }) => rule === call.params.rule),
  );
}

function requireTurnIn(
  { params }: Call,
  work: StudentAssignmentRecord,
  id: string,
): StoredSubmission {
  const found = [...work.turnIns, ...work.withdrawn].find((one) => one.id === id.toLowerCase());
  if (found !== undefined) return found;
  const { login, assignment } = params;
  throw new Refusal("not-found", `That is not one of ${login}'s turn-ins to ${assignment}.`);
}

function setWithdrawal(
  call: Call & { params: { id: string } },
  action: string,
  withdrawal: Withdrawal | null,
): Promise<StudentAssignment> {
  return applyStaffChange(call, async (context) => {
    const { id, number, withdrawal: before } = requireTurnIn(call, context, call.params.id);
    if (before?.comment === withdrawal?.comment) return null;
    await store.saveWithdrawal(context.trx, id, withdrawal);
    const auditFormOf = (withdrawalOrNull: Withdrawal | null): object | null =>
      withdrawalOrNull && { id, number, comment: withdrawalOrNull.comment };
    return { action, before: auditFormOf(before), after: auditFormOf(withdrawal) };
  });
}

/**
 * Throws unless one of the student's turn-ins has a deduction for `rule`. A waiver of a mistyped
 * rule would otherwise do nothing, unnoticed.
 */
async function checkDeducted(rule: string, { trx, turnIns }: WorkContext): Promise<void> {
  const reports = await store.readReportsForScoring(
    trx,
    turnIns.map(({ gradingId }) => gradingId),
  );
  const rules = new Set(
    [...reports.values()].flatMap(({ findings }) => [...deductionsByRule(findings).keys()]),
  );
  if (rules.has(rule)) return;
  const choice =
    rules.size === 0
      ? "The student's turn-ins have no deductions."
      : `The rules that cost them points are: ${[...rules].join(", ")}.`;
  throw new Refusal(
    "invalid",
    `No turn-in of this student has a deduction for "${rule}". ${choice}`,
  );
}

export const adjustmentHandlers = {
  async setExtension(call) {
    const standing = await adjust(call, "extension", "extension.set", ({ assignment }) => ({
      ...makeExtension(assignment, call.body),
      comment: call.body.comment,
    }));
    // Once grades are published, an extension does not let the student turn in again.
    // `standing.warnings` says so only if the extension ends after publication, so the warning is
    // added here for every extension to a published assignment.
    const warnings = [...warningsAboutExtension(standing.assignment), ...(standing.warnings ?? [])];
    const { id } = await requirePerson(call.db, call.params.login);
    for (const { name } of await otherParts(call.db, standing.assignment)) {
      const extension = (await store.findAdjustments(call.db, name, id))?.extension;
      if (extension?.dueAt === standing.adjustments?.extension?.dueAt) continue;
      warnings.push(`This extension does not cover ${name}, which needs one of its own.`);
    }
    return { ...standing, warnings: [...new Set(warnings)] };
  },

  removeExtension: (call) => adjust(call, "extension", "extension.remove", () => null),

  setPin: (call) =>
    adjust(call, "pin", "pin.set", (work) => {
      const { id, number, withdrawal } = requireTurnIn(call, work, call.body.submissionId);
      if (withdrawal !== null) {
        throw new Refusal("conflict", `Turn-in ${number} is withdrawn. Restore it first.`);
      }
      const latestNumber = work.turnIns.reduce((most, one) => Math.max(most, one.number), 0);
      return { submissionId: id, comment: call.body.comment ?? null, latestNumber };
    }),

  removePin: (call) => adjust(call, "pin", "pin.remove", () => null),

  async setOverride(call) {
    const { score, comment, force } = call.body;
    const standing = await adjust(call, "override", "override.set", ({ assignment }) => {
      const [warning] = warningsAboutOverride(score, assignment);
      if (warning !== undefined && !force) throw new Refusal("needs-force", warning);
      return { score, comment };
    });
    return { ...standing, cautions: warningsAboutOverride(score, standing.assignment) };
  },

  removeOverride: (call) => adjust(call, "override", "override.remove", () => null),

  setMarks: (call) =>
    applyStaffChange(call, async ({ trx, assignment, personId, storedAdjustments }) => {
      const marks = changeMarks(assignment.items, storedAdjustments.marks, call.body.marks);
      const before = marksAsFields(storedAdjustments.marks);
      const after = marksAsFields(marks);
      if (changedFields(before, after).length === 0) return null;
      await store.saveAdjustments(trx, assignment.name, personId, { ...storedAdjustments, marks });
      return { action: "marks.set", before, after };
    }),

  setExcusal: (call) => adjust(call, "excusal", "excusal.set", () => call.body),

  removeExcusal: (call) => adjust(call, "excusal", "excusal.remove", () => null),

  setWaiver: (call) =>
    adjustWaivers(call, "waiver.set", async (context) => {
      const { rule } = call.params;
      await checkDeducted(rule, context);
      const others = context.adjustments.waivers.filter((waiver) => waiver.rule !== rule);
      return [...others, { rule, comment: call.body.comment }];
    }),

  removeWaiver: (call) =>
    adjustWaivers(call, "waiver.remove", ({ adjustments: { waivers } }) => {
      const { rule, login } = call.params;
      const others = waivers.filter((waiver) => waiver.rule !== rule);
      if (others.length < waivers.length) return others;
      throw new Refusal("not-found", `${login} has no waiver for "${rule}".`);
    }),

  withdrawSubmission: (call) =>
    setWithdrawal(call, "submission.withdraw", {
      at: call.now().toISOString(),
      comment: call.body.comment,
    }),

  restoreSubmission: (call) => setWithdrawal(call, "submission.restore", null),
} satisfies Partial<Handlers>;
