import type { GraderVersion } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";

export interface NewGraderVersion {
  version: string;
  kind: string;
  name: string;
  title: string;
  maxScore: number;
  kitVersion: string;
  files: Record<string, string>;
}

/**
 * Stores the grader version. If it exists, only its `published_at` is updated, so that it is listed
 * first. Returns true if it is new.
 */
export async function saveGraderVersion(db: Database, grader: NewGraderVersion): Promise<boolean> {
  const { isNew } = await db
    .insertInto("grader_versions")
    .values({
      version: grader.version,
      kind: grader.kind,
      name: grader.name,
      title: grader.title,
      max_score: grader.maxScore,
      kit_version: grader.kitVersion,
      files: JSON.stringify(grader.files),
    })
    .onConflict((conflict) => conflict.column("version").doUpdateSet({ published_at: sql`now()` }))
    .returning(sql<boolean>`created_at = published_at`.as("isNew"))
    .executeTakeFirstOrThrow();
  return isNew;
}

/** Lists the versions, the most recently published first. */
export function listGraderVersions(db: Database): Promise<GraderVersion[]> {
  const assignments = sql<string[]>`
    array(select name from assignments where grader_version = version order by name)`;
  return db
    .selectFrom("grader_versions")
    .select(["version", "kind", "name", "title", "max_score as maxScore"])
    .select([isoTimestamp("created_at").as("createdAt"), assignments.as("assignments")])
    .orderBy("published_at", "desc")
    .execute();
}

export async function readGraderFiles(
  db: Database,
  version: string,
): Promise<Record<string, string>> {
  const versions = db.selectFrom("grader_versions").select("files");
  return (await versions.where("version", "=", version).executeTakeFirstOrThrow()).files;
}
