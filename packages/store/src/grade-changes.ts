/**
 * Stores, for each entry of the audit log, the grades that it changed. Each such change to one
 * grade is called a move. Erasing a person removes their rows.
 */
import { changedGradeSchema, type ChangedGrade } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { nullableIsoTimestamp } from "./timestamps.ts";
import { queryOneRow, queryRows } from "./rows.ts";

export interface NewGradeMove extends ChangedGrade {
  personId: number;
  /**
   * True if the student can see that the grade changed. Only such a change extends their deadline
   * for regrade requests, because extending it for a hidden change would reveal that change.
   */
  isShown: boolean;
}

/** Call this in the transaction that writes the audit entry. */
export async function recordGradeChanges(
  trx: Database,
  entryId: number,
  moves: readonly NewGradeMove[],
  at: Date,
): Promise<void> {
  if (moves.length === 0) return;
  await sql`
    insert into grade_moves
      (entry_id, person_id, assignment, published, before, after, range, only_as_shown, shown_at)
    select ${entryId}, "personId", assignment, published, before, after, range, "onlyAsShown",
      case when "isShown" then ${at}::timestamptz end
    from json_to_recordset(${JSON.stringify(moves)}) as move (
      "personId" integer, assignment text, published boolean, before jsonb, after jsonb,
      range jsonb, "onlyAsShown" boolean, "isShown" boolean)`.execute(trx);
}

/** Counts the grades that each of these entries changed. An entry that changed none is left out. */
export async function countGradeChanges(
  db: Database,
  entryIds: readonly number[],
): Promise<Map<number, number>> {
  const rows = await queryRows(
    db,
    z.object({ id: z.number(), amount: z.number() }),
    sql`
    select entry_id as id, count(*)::integer as amount from grade_moves
    where entry_id = any(${entryIds}) group by entry_id`,
  );
  return new Map(rows.map(({ id, amount }) => [id, amount]));
}

/** Returns each entry's grade changes by the entry's id, sorted by login. */
export async function listGradeChanges(
  db: Database,
  entryIds: readonly number[],
): Promise<Map<number, ChangedGrade[]>> {
  const rows = await queryRows(
    db,
    changedGradeSchema.extend({ entryId: z.number() }),
    sql`
    select entry_id as "entryId", login, assignment, published, before, after, range,
      only_as_shown as "onlyAsShown"
    from grade_moves join people on people.id = person_id
    where entry_id = any(${entryIds}) order by login, assignment`,
  );
  return Map.groupBy(rows, ({ entryId }) => entryId);
}

/**
 * Returns when an action by staff last changed the grade that this student is shown, or null if
 * none has.
 */
export async function findLastVisibleGradeChangeTime(
  db: Database,
  assignment: string,
  personId: number,
): Promise<string | null> {
  const { at } = await queryOneRow(
    db,
    z.object({ at: z.string().nullable() }),
    sql`
    select ${nullableIsoTimestamp("latest")} as at from (
      select max(shown_at) as latest from grade_moves
      where person_id = ${personId} and assignment = ${assignment}) as moves`,
  );
  return at;
}
