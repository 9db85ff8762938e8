import type { Assignment } from "#protocol";
import { countByGraderVersion, type Database } from "#store";

/** Only a regrade of some students can leave a class on two versions. It must not go unnoticed. */
export async function warnOfMixedVersions(db: Database, assignment: Assignment): Promise<string[]> {
  const versions = await countByGraderVersion(db, assignment.name);
  return versions
    .filter(({ version }) => version !== assignment.graderVersion)
    .map(
      ({ version, submissions }) =>
        `Grader ${version} graded ${submissions} of the turn-ins, though ` +
        `${assignment.graderVersion} is in force. Regrade the whole assignment to have one version.`,
    );
}
