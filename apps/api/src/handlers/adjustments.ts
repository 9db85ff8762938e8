import { makeExtension, NO_ADJUSTMENTS } from "#course";
import { deductionsByRule, type Adjustments, type Assignment, type Standing } from "#protocol";
import * as store from "#store";
import type { Database, StoredSubmission } from "#store";
import { describeStanding } from "../grades/standing.ts";
import type { Admitted, Exchange, Handlers } from "../http/handler.ts";
import { requireAssignment, requirePerson } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

type Call = Exchange & Admitted & { params: { assignment: string; login: string } };

interface Situation {
  trx: Database;
  assignment: Assignment;
  adjustments: Adjustments;
  submissions: StoredSubmission[];
}

/** Sets one of a student's adjustments to what `decide` gives, and records it. */
function adjust<Key extends keyof Adjustments>(
  { db, caller, params, notary, now }: Call,
  key: Key,
  action: string,
  decide: (situation: Situation) => Adjustments[Key] | Promise<Adjustments[Key]>,
): Promise<Standing> {
  return store.inTransaction(db, async (trx) => {
    const person = await requirePerson(trx, params.login);
    await store.lockWork(trx, params.assignment, person.id);
    const assignment = await requireAssignment(trx, params.assignment);
    const { name } = assignment;
    const adjustments = (await store.findAdjustments(trx, name, person.id)) ?? NO_ADJUSTMENTS;
    const submissions = await store.listSubmissions(trx, name, person.id);

    const after = await decide({ trx, assignment, adjustments, submissions });
    const before = adjustments[key];
    if (before !== null || after !== null) {
      await store.saveAdjustments(trx, name, person.id, { ...adjustments, [key]: after });
      await store.recordChanges(trx, caller.id, [
        { action, assignment: name, subjectId: person.id, before, after },
      ]);
    }
    return describeStanding(trx, person, { assignment, role: caller.role, notary }, now());
  });
}

/** A mistyped rule would otherwise waive nothing, and say nothing. */
async function checkDeducted(rule: string, { trx, submissions }: Situation): Promise<void> {
  const reports = await store.readScorables(
    trx,
    submissions.map(({ gradingId }) => gradingId),
  );
  const rules = new Set(
    [...reports.values()].flatMap(({ findings }) => [...deductionsByRule(findings).keys()]),
  );
  if (rules.has(rule)) return;
  const choice = rules.size === 0 ? "They have none." : `They have: ${[...rules].join(", ")}.`;
  throw new Refusal(
    "invalid",
    `No turn-in of this student has a deduction for "${rule}". ${choice}`,
  );
}

export const adjustmentHandlers = {
  setExtension: (call) =>
    adjust(call, "extension", "extension.set", ({ assignment }) => ({
      ...makeExtension(assignment, call.body),
      comment: call.body.comment,
    })),

  removeExtension: (call) => adjust(call, "extension", "extension.remove", () => null),

  setPin: (call) =>
    adjust(call, "pin", "pin.set", ({ submissions }) => {
      const submissionId = call.body.submissionId.toLowerCase();
      if (!submissions.some(({ id }) => id === submissionId)) {
        const { login, assignment } = call.params;
        throw new Refusal("not-found", `That is not one of ${login}'s turn-ins to ${assignment}.`);
      }
      return { submissionId, comment: call.body.comment ?? null };
    }),

  removePin: (call) => adjust(call, "pin", "pin.remove", () => null),

  setOverride: (call) => adjust(call, "override", "override.set", () => call.body),

  removeOverride: (call) => adjust(call, "override", "override.remove", () => null),

  setWaiver: (call) =>
    adjust(call, "waivers", "waiver.set", async (situation) => {
      const { rule } = call.params;
      await checkDeducted(rule, situation);
      const others = situation.adjustments.waivers.filter((waiver) => waiver.rule !== rule);
      return [...others, { rule, comment: call.body.comment }];
    }),

  removeWaiver: (call) =>
    adjust(call, "waivers", "waiver.remove", ({ adjustments: { waivers } }) => {
      const { rule, login } = call.params;
      const others = waivers.filter((waiver) => waiver.rule !== rule);
      if (others.length < waivers.length) return others;
      throw new Refusal("not-found", `${login} has no waiver for "${rule}".`);
    }),
} satisfies Partial<Handlers>;
