import type { AuditEntry } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { instant } from "./instants.ts";

/** `before` and `after` may name the subject and nobody else: erasing someone goes by subject. */
export interface Change {
  action: string;
  assignment?: string;
  subjectId?: number;
  before?: unknown;
  after?: unknown;
}

/** Belongs in the transaction that makes the changes. A null actor is the server's machine. */
export async function recordChanges(
  trx: Database,
  actorId: number | null,
  changes: readonly Change[],
): Promise<void> {
  await sql`
    insert into audit_log (actor_id, action, assignment, subject_id, before, after)
    select ${actorId}, * from json_to_recordset(${JSON.stringify(changes)}) as change (
      action text, assignment text, "subjectId" integer, before jsonb, after jsonb)`.execute(trx);
}

interface AuditFilter {
  assignment?: string;
  /** One of these people is the actor or the subject. */
  personIds?: readonly number[];
  before?: number;
  limit: number;
}

/** Newest first. */
export function listAuditEntries(db: Database, filter: AuditFilter): Promise<AuditEntry[]> {
  const { assignment, personIds, before, limit } = filter;
  let query = db
    .selectFrom("audit_log")
    .leftJoin("people as actor", "actor.id", "actor_id")
    .leftJoin("people as subject", "subject.id", "subject_id")
    .select(["audit_log.id", instant("at").as("at"), "action", "assignment", "before", "after"])
    .select(["actor.login as actor", "subject.login as subject"]);
  if (assignment !== undefined) query = query.where("assignment", "=", assignment);
  if (before !== undefined) query = query.where("audit_log.id", "<", before);
  if (personIds !== undefined) {
    query = query.where(
      sql<boolean>`(actor_id = any(${personIds}) or subject_id = any(${personIds}))`,
    );
  }
  return query.orderBy("audit_log.id", "desc").limit(limit).execute();
}
