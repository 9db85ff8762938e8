/**
 * Records which news items (published grades, comments and replies to regrade requests) each
 * student has been shown.
 */
import type { Database } from "./database.ts";

interface StudentAndAssignment {
  personId: number;
  assignment: string;
}

export async function listSeenNews(
  db: Database,
  { personId, assignment }: StudentAndAssignment,
): Promise<Set<string>> {
  const rows = await db
    .selectFrom("seen_news")
    .select("item_id")
    .where("person_id", "=", personId)
    .where("assignment", "=", assignment)
    .execute();
  return new Set(rows.map((row) => row.item_id));
}

export async function addSeenNews(
  db: Database,
  { personId, assignment }: StudentAndAssignment,
  ids: readonly string[],
): Promise<void> {
  if (ids.length === 0) return;
  await db
    .insertInto("seen_news")
    .values(ids.map((id) => ({ person_id: personId, assignment, item_id: id })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function removeSeenNews(
  db: Database,
  { personId, assignment }: StudentAndAssignment,
  ids: readonly string[],
): Promise<void> {
  if (ids.length === 0) return;
  await db
    .deleteFrom("seen_news")
    .where("person_id", "=", personId)
    .where("assignment", "=", assignment)
    .where("item_id", "in", ids)
    .execute();
}
