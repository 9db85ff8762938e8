import type { AuditEntry } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";
import { queryRows } from "./rows.ts";

/**
 * One change for the audit log. Its subject is the person whom it concerns. `before` and `after`
 * must not identify anyone else, because erasing a person deletes only the entries that have that
 * person as their subject.
 */
export interface AuditedChange {
  action: string;
  assignment?: string;
  subjectId?: number;
  before?: unknown;
  after?: unknown;
}

/**
 * Call this in the transaction that makes the changes. `actorId` is null if the server itself made
 * them. Returns the ids of the new entries.
 */
export async function recordChanges(
  trx: Database,
  actorId: number | null,
  changes: readonly AuditedChange[],
): Promise<number[]> {
  const rows = await queryRows(
    trx,
    z.object({ id: z.number() }),
    sql`
    insert into audit_log (actor_id, action, assignment, subject_id, before, after)
    select ${actorId}, * from json_to_recordset(${JSON.stringify(changes)}) as change (
      action text, assignment text, "subjectId" integer, before jsonb, after jsonb)
    returning id`,
  );
  return rows.map(({ id }) => id);
}

export interface EarlierChange {
  /**
   * `actorId` and `actorName` are null if the server itself made the change, or if the actor has
   * been erased.
   */
  actorId: number | null;
  actorName: string | null;
  before: unknown;
  after: unknown;
}

/**
 * Returns the latest entry with the same assignment and subject whose action has the same word
 * before the dot. So `override.set` also finds `override.remove`.
 */
export function findEarlierChange(
  db: Database,
  { action, assignment, subjectId }: AuditedChange,
): Promise<EarlierChange | undefined> {
  return db
    .selectFrom("audit_log")
    .leftJoin("people", "people.id", "actor_id")
    .select(["actor_id as actorId", "name as actorName", "before", "after"])
    .where(sql<boolean>`split_part(action, '.', 1) = split_part(${action}, '.', 1)`)
    .where("assignment", assignment === undefined ? "is" : "=", assignment ?? null)
    .where("subject_id", subjectId === undefined ? "is" : "=", subjectId ?? null)
    .orderBy("audit_log.id", "desc")
    .limit(1)
    .executeTakeFirst();
}

interface AuditFilter {
  /** Selects the entries that are about this assignment, or that changed one of its grades. */
  assignment?: string;
  /**
   * Selects the entries in which one of these people is the actor or the subject, or had a grade
   * changed.
   */
  personIds?: readonly number[];
  /** Selects the entries whose id is lower than this. */
  before?: number;
  limit: number;
}

/** Returns the entries newest first. */
export function listAuditEntries(
  db: Database,
  filter: AuditFilter,
): Promise<Omit<AuditEntry, "moves">[]> {
  const { assignment, personIds, before, limit } = filter;
  let query = db
    .selectFrom("audit_log")
    .leftJoin("people as actor", "actor.id", "actor_id")
    .leftJoin("people as subject", "subject.id", "subject_id")
    .select([
      "audit_log.id",
      isoTimestamp("at").as("at"),
      "action",
      "assignment",
      "before",
      "after",
    ])
    .select(["actor.login as actor", "subject.login as subject"]);
  if (assignment !== undefined) {
    query = query.where(sql<boolean>`(assignment = ${assignment} or audit_log.id in
      (select entry_id from grade_moves where grade_moves.assignment = ${assignment}))`);
  }
  if (before !== undefined) query = query.where("audit_log.id", "<", before);
  if (personIds !== undefined) {
    query = query.where(
      sql<boolean>`(actor_id = any(${personIds}) or subject_id = any(${personIds})
        or audit_log.id in (select entry_id from grade_moves where person_id = any(${personIds})))`,
    );
  }
  return query.orderBy("audit_log.id", "desc").limit(limit).execute();
}
