/**
 * Corrects an assignment that already has turn-ins, and whose grader is for the wrong kind of
 * assignment (such as a scheduler in place of semaphores). The correction is a regrade that is
 * applied at once, because the old reports are of no use for a preview, and students need the right
 * starter kit now. Turn-ins, receipts and staff's adjustments stay as they are.
 */
import { count } from "#course";
import { kindNamed, kindSuggestedBy } from "#kinds";
import type { Assignment, GraderVersion } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import { requireRegrade } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

interface KindChange {
  assignment: Assignment;
  grader: GraderVersion;
  force: boolean;
  requestId: string;
}

/**
 * Refuses with `needs-force` if the current grader seems right, so that typing pa2 for pa3 cannot
 * regrade a whole assignment. It seems right if any turn-in scored above zero with it, unless the
 * assignment's name suggests the new grader's kind.
 */
async function refuseIfGraderSeemsRight(
  trx: Database,
  { assignment, grader }: KindChange,
): Promise<void> {
  if (kindSuggestedBy(assignment.name) === kindNamed(grader.kind)) return;
  const turnIns = await store.listSubmissions(trx, assignment.name);
  const nonZeroCount = turnIns.filter(({ score }) => score !== null && score > 0).length;
  if (nonZeroCount === 0) return;
  const message = `The grader ${grader.name} is for another kind of assignment, and the current grader of ${assignment.name} looks right: it has given points to ${count(nonZeroCount, "turn-in")}. Check the assignment's name.`;
  throw new Refusal("needs-force", message);
}

/**
 * Starts and applies a regrade with the new grader, and returns a message that tells staff the
 * consequences. The caller must hold `lockRegrades`.
 */
export async function changeKind(trx: Database, change: KindChange): Promise<string> {
  const { assignment, grader, force, requestId } = change;
  const { name } = assignment;
  if (!force) await refuseIfGraderSeemsRight(trx, change);
  for (const regrade of await store.listRegrades(trx, name)) {
    if (regrade.status === "running" || regrade.status === "ready") {
      throw new Refusal("conflict", `Regrade ${regrade.id} of ${name} is open. Cancel it first.`);
    }
  }
  const id = await store.startRegrade(trx, {
    assignment: name,
    personIds: null,
    fromVersion: assignment.graderVersion,
    toVersion: grader.version,
    requestId,
  });
  await store.applyRegrade(trx, await requireRegrade(trx, id));
  return `The new grader changes the kind of ${name} from ${assignment.kind} to ${grader.kind}. Its turn-ins and receipts are kept, and each turn-in is graded again. Students who have the old kit must fetch the new one.`;
}

/**
 * Returns a warning if the assignment's name suggests a bundled grader whose kind differs from the
 * assignment's kind.
 */
export function warningsAboutKind({ name, kind }: Assignment, grader: GraderVersion): string[] {
  const suggested = kindSuggestedBy(name);
  if (suggested === undefined || suggested === kindNamed(kind)) return [];
  return [
    `The name ${name} suggests the bundled grader ${suggested.grader}, but the assignment has the grader ${grader.name}. If that is a mistake, run umix assignment set ${name} --grader ${suggested.grader}.`,
  ];
}
