/**
 * Counts the turn-ins on each grader version, and warns if there are several. That happens only
 * after a regrade of some of the students.
 */
import { graderPointsOf, type Assignment, type Overview } from "#protocol";
import { countOnOtherVersions, type Database } from "#store";
import { requireGrader } from "../lookups.ts";

export async function countByVersion(
  db: Database,
  assignment: Assignment,
  total: number,
): Promise<Overview["graderVersions"]> {
  const others = await countOnOtherVersions(db, assignment);
  const submissions = others.reduce((rest, other) => rest - other.submissions, total);
  return submissions === 0
    ? others
    : [{ version: assignment.graderVersion, submissions }, ...others];
}

export async function warnOfMixedVersions(db: Database, assignment: Assignment): Promise<string[]> {
  const warnings: string[] = [];
  for (const { version, submissions } of await countOnOtherVersions(db, assignment)) {
    warnings.push(
      `Grader ${version} graded ${submissions} of the turn-ins, though ` +
        `${assignment.graderVersion} is in force. Regrade the whole assignment to have one version.`,
    );
    const { maxScore } = await requireGrader(db, version);
    if (maxScore === graderPointsOf(assignment)) continue;
    warnings.push(
      `The scores of grader ${version} are out of ${maxScore}, and the assignment is out of ` +
        `${graderPointsOf(assignment)}. They are not scaled in totals or for a course site.`,
    );
  }
  return warnings;
}
