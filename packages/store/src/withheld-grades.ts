/**
 * Records the students whose grade in an assignment is published later than the class's, because of
 * an extension.
 */
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { nullableIsoTimestamp } from "./timestamps.ts";
import { isAmong } from "./rows.ts";

/**
 * Returns a map from person id to the time at which that student's delayed grade was published. The
 * time is null while the grade is withheld.
 */
export async function listDelayedPublications(
  db: Database,
  assignment: string,
  personIds?: readonly number[],
): Promise<Map<number, string | null>> {
  const rows = await db
    .selectFrom("late_publications")
    .select(["person_id", nullableIsoTimestamp("published_at").as("at")])
    .where("assignment", "=", assignment)
    .where(isAmong("person_id", personIds))
    .execute();
  return new Map(rows.map((row) => [row.person_id, row.at]));
}

/** Lists the withheld grades of one assignment, or of the whole course, sorted by login. */
export function listWithheld(
  db: Database,
  assignment?: string,
): Promise<{ assignment: string; personId: number; login: string }[]> {
  const all = db
    .selectFrom("late_publications")
    .innerJoin("people", "people.id", "person_id")
    .select(["assignment", "person_id as personId", "login"])
    .where("published_at", "is", null)
    .orderBy("login");
  return (assignment === undefined ? all : all.where("assignment", "=", assignment)).execute();
}

/**
 * Withholds these people's grades. The caller must hold the assignment's lock, and must publish the
 * class's grades in the same transaction.
 */
export async function withholdGrades(
  trx: Database,
  assignment: string,
  personIds: readonly number[],
): Promise<void> {
  await sql`insert into late_publications (assignment, person_id)
    select ${assignment}, unnest(${personIds}::integer[])`.execute(trx);
}

/** Publishes the withheld grades of `personIds`, or of everyone if that is not given. */
export async function publishWithheld(
  trx: Database,
  assignment: string,
  at: Date,
  personIds?: readonly number[],
): Promise<void> {
  await trx
    .updateTable("late_publications")
    .set({ published_at: at })
    .where("assignment", "=", assignment)
    .where("published_at", "is", null)
    .where(isAmong("person_id", personIds))
    .execute();
}

export async function deleteDelayedPublications(trx: Database, assignment: string): Promise<void> {
  await trx.deleteFrom("late_publications").where("assignment", "=", assignment).execute();
}
