/** Only a regrade of some students can leave a class on two versions. It must not go unnoticed. */
import type { Assignment, Overview } from "#protocol";
import { countOnOtherVersions, type Database } from "#store";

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
  return (await countOnOtherVersions(db, assignment)).map(
    ({ version, submissions }) =>
      `Grader ${version} graded ${submissions} of the turn-ins, though ` +
      `${assignment.graderVersion} is in force. Regrade the whole assignment to have one version.`,
  );
}
