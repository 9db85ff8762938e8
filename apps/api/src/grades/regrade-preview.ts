/** What a regrade would do to grades, or the record of what it did. */
import type { Assignment, Regrade, RegradePreview } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import { requireAssignment, requireGrader } from "../lookups.ts";
import { compareRegrade } from "./regrade-effects.ts";

const NO_RECORD =
  "An earlier version of Umix applied this regrade, and kept no record of it. " +
  "The changes shown are recomputed with the current deadlines and overrides, and may differ from what happened then.";

/**
 * Returns what the regrade would change or, once it is applied, what it did change. Call it inside
 * `inSnapshot`.
 */
export async function previewRegrade(db: Database, regrade: Regrade): Promise<RegradePreview> {
  const assignment = await requireAssignment(db, regrade.assignment);
  const record = await store.findRegradeRecord(db, regrade.id);
  const { changes, unchanged } = record ?? (await compareRegrade(db, regrade));
  const maxScores = {
    before: (await requireGrader(db, regrade.fromVersion)).maxScore,
    after: (await requireGrader(db, regrade.toVersion)).maxScore,
  };
  return {
    regrade,
    maxScores,
    changes: changes
      .filter((change) => change.assignment === assignment.name)
      .sort((one, other) => (one.delta ?? -Number.MAX_VALUE) - (other.delta ?? -Number.MAX_VALUE)),
    // Other assignments' grades can change too, if this assignment now uses more or fewer late
    // days.
    knockOns: changes.filter((change) => change.assignment !== assignment.name),
    unchanged,
    warnings: [
      ...(regrade.appliedAt !== null && record === undefined ? [NO_RECORD] : []),
      ...warningsAboutScale(regrade, maxScores.before, maxScores.after),
      ...warningsAboutRepeat(regrade, await store.listRegrades(db, assignment.name)),
      ...warningsAboutProgressAndScope(regrade, assignment),
    ],
  };
}

/**
 * Warns if the regrade changes the maximum score. The preview lists a grade with the same points as
 * unchanged, although its percentage changes.
 */
function warningsAboutScale({ logins }: Regrade, before: number, after: number): string[] {
  if (before === after) return [];
  const effect =
    logins === null
      ? "A grade that keeps its points, such as an override, becomes a different percentage of full marks."
      : `The assignment stays out of ${before}, and the selected students' points are not scaled to it.`;
  return [`The new grader is out of ${after} points, not ${before}. ${effect}`];
}

/**
 * Warns if an earlier regrade to the same grader was undone. A regrade uses the newest grader by
 * default, so staff may repeat it by accident.
 */
function warningsAboutRepeat(regrade: Regrade, regrades: readonly Regrade[]): string[] {
  const { id, appliedAt, fromVersion, toVersion } = regrade;
  const previous = regrades.find((other) => other.id < id && other.toVersion === toVersion);
  if (appliedAt !== null || fromVersion === toVersion || previous?.status !== "undone") return [];
  return [
    `Regrade ${previous.id} used this same grader version, and was undone. Check that you mean to use it again.`,
  ];
}

function warningsAboutProgressAndScope(regrade: Regrade, { publishedAt }: Assignment): string[] {
  const { status, logins, fromVersion, toVersion, progress } = regrade;
  const { total, done, errors } = progress;
  const warnings: string[] = [];
  if (done < total)
    warnings.push(
      `Only ${done} of ${total} turn-ins have been regraded so far. The preview includes only those.`,
    );
  if (errors > 0) {
    const isOpen = status === "running" || status === "ready";
    const advice = isOpen ? " Retry the failed gradings before you apply the regrade." : "";
    warnings.push(`A server error prevented the regrading of ${errors} of the turn-ins.${advice}`);
  }
  if (logins !== null && fromVersion !== toVersion) {
    warnings.push(
      `Only the selected students move to grader ${toVersion}. The rest of the class, and every ` +
        `later turn-in, stays on ${fromVersion}.`,
    );
  }
  if (publishedAt !== null && status !== "cancelled" && status !== "undone") {
    warnings.push(
      "Grades are published, so students see the effect as soon as you apply or undo this regrade.",
    );
  }
  return warnings;
}
