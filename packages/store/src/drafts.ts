/** The files that people are working on in the workbench. */
import { sql, type SelectQueryBuilder } from "kysely";
import type { Draft } from "#protocol";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";
import type { DatabaseTables } from "./tables.ts";

/** One person's drafts for one assignment. */
export interface DraftFolder {
  personId: number;
  assignment: string;
}

function draftsIn(
  db: Database,
  { personId, assignment }: DraftFolder,
): SelectQueryBuilder<DatabaseTables, "drafts", Draft> {
  return db
    .selectFrom("drafts")
    .select(["name", "text", "revision", isoTimestamp("saved_at").as("savedAt")])
    .where("person_id", "=", personId)
    .where("assignment", "=", assignment);
}

export function listDrafts(db: Database, folder: DraftFolder): Promise<Draft[]> {
  return draftsIn(db, folder).orderBy("name").execute();
}

export async function findDraft(
  db: Database,
  folder: DraftFolder,
  name: string,
): Promise<Draft | null> {
  return (await draftsIn(db, folder).where("name", "=", name).executeTakeFirst()) ?? null;
}

/**
 * Returns the number and total size in bytes of the folder's drafts, excluding the draft called
 * `name`.
 */
export async function measureOtherDrafts(
  db: Database,
  folder: DraftFolder,
  name: string,
): Promise<{ files: number; bytes: number }> {
  return draftsIn(db, folder)
    .clearSelect()
    .select(sql<number>`count(*)::integer`.as("files"))
    .select(sql<number>`coalesce(sum(octet_length(text)), 0)::integer`.as("bytes"))
    .where("name", "<>", name)
    .executeTakeFirstOrThrow();
}

export async function writeDraft(
  db: Database,
  { personId, assignment }: DraftFolder,
  { name, text, revision, savedAt }: Draft,
): Promise<void> {
  const content = { text, revision, saved_at: new Date(savedAt) };
  await db
    .insertInto("drafts")
    .values({ person_id: personId, assignment, name, ...content })
    .onConflict((conflict) =>
      conflict.columns(["person_id", "assignment", "name"]).doUpdateSet(content),
    )
    .execute();
}

export async function deleteDraft(
  db: Database,
  { personId, assignment }: DraftFolder,
  name: string,
): Promise<void> {
  await db
    .deleteFrom("drafts")
    .where("person_id", "=", personId)
    .where("assignment", "=", assignment)
    .where("name", "=", name)
    .execute();
}

export async function anyStudentHasDrafts(db: Database, assignment: string): Promise<boolean> {
  const found = await db
    .selectFrom("drafts")
    .innerJoin("people", "people.id", "person_id")
    .select("person_id")
    .where("assignment", "=", assignment)
    .where("role", "=", "student")
    .limit(1)
    .executeTakeFirst();
  return found !== undefined;
}
