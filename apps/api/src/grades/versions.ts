/**
 * Counts the turn-ins that each grader version graded, and warns if an assignment's turn-ins were
 * graded by several versions. That happens only after a regrade of some of the students.
 */
import { graderPointsOf, type Assignment, type Overview } from "#protocol";
import { countSubmissionsOnOtherVersions, type Database } from "#store";
import { requireGrader } from "../lookups.ts";

export async function countByVersion(
  db: Database,
  assignment: Assignment,
  turnInCount: number,
): Promise<Overview["graderVersions"]> {
  const others = await countSubmissionsOnOtherVersions(db, assignment);
  const submissions = others.reduce((rest, other) => rest - other.submissions, turnInCount);
  return submissions === 0
    ? others
    : [{ version: assignment.graderVersion, submissions }, ...others];
}

export async function warningsAboutMixedVersions(
  db: Database,
  assignment: Assignment,
): Promise<string[]> {
  const warnings: string[] = [];
  for (const { version, submissions } of await countSubmissionsOnOtherVersions(db, assignment)) {
    warnings.push(
      `Grader version ${version} graded ${submissions} of the turn-ins, but the assignment now uses ` +
        `version ${assignment.graderVersion}. Regrade the whole assignment so that all turn-ins use one version.`,
    );
    const { maxScore } = await requireGrader(db, version);
    if (maxScore === graderPointsOf(assignment)) continue;
    warnings.push(
      `The scores of grader ${version} are out of ${maxScore}, and the assignment is out of ` +
        `${graderPointsOf(assignment)}. Those scores are used unscaled in totals and in grades sent to a course site such as Canvas. Regrade the whole assignment to fix this.`,
    );
  }
  return warnings;
}
