/**
 * Reads the structure of the course's tables from PostgreSQL's catalog, so that backups need no
 * change for a new column.
 */
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "../database.ts";
import type { DatabaseTables } from "../tables.ts";
import { queryRows } from "../rows.ts";

const IS_BACKED_UP: Record<keyof DatabaseTables, boolean> = {
  course: true,
  people: true,
  tokens: true,
  outside_accounts: true,
  device_requests: false,
  grader_versions: true,
  assignments: true,
  submissions: true,
  submission_files: true,
  drafts: true,
  known_solutions: true,
  adjustments: true,
  late_publications: true,
  regrades: true,
  regrade_changes: true,
  gradings: true,
  public_reports: true,
  reports: true,
  cause_searches: true,
  audit_log: true,
  grade_moves: true,
  requests: true,
  request_messages: true,
  comments: true,
  shared_comments: true,
  comment_exemptions: true,
  seen_news: true,
  idempotency_keys: true,
  lti_platforms: true,
  lti_course: true,
  lti_nonces: true,
  lti_columns: true,
  lti_scores: true,
  workers: false,
};

export const BACKED_UP_TABLES = Object.entries(IS_BACKED_UP)
  .filter(([, isBackedUp]) => isBackedUp)
  .map(([table]) => table);

/**
 * Maps the name of each column, except generated ones, to its type. The map is empty if there is no
 * such table.
 */
export async function columnsOf(db: Database, table: string): Promise<Map<string, string>> {
  const row = z.object({ name: z.string(), type: z.string() });
  const rows = await queryRows(
    db,
    row,
    sql`
    select attname as name, format_type(atttypid, atttypmod) as type from pg_attribute
    where attrelid = to_regclass(quote_ident(${table}))
      and attnum > 0 and not attisdropped and attgenerated = ''
    order by attnum`,
  );
  return new Map(rows.map(({ name, type }) => [name, type]));
}

/**
 * Returns the name and the last value of the sequence behind each of the table's identity columns.
 * A sequence that was never used is left out.
 */
export async function sequencesOf(db: Database, table: string): Promise<[string, string][]> {
  const row = z.object({ name: z.string(), value: z.string().nullable() });
  const rows = await queryRows(
    db,
    row,
    sql`
    select relname as name, pg_sequence_last_value(oid)::text as value from pg_class
    where oid in (
      select pg_get_serial_sequence(quote_ident(${table}), attname)::regclass from pg_attribute
      where attrelid = quote_ident(${table})::regclass and attidentity <> '')`,
  );
  return rows.flatMap(({ name, value }): [string, string][] =>
    value === null ? [] : [[name, value]],
  );
}

/**
 * Runs `work` with the foreign keys dropped, so that it can insert rows in any order. The keys are
 * then added again, which checks them.
 */
export async function withoutForeignKeys<Result>(
  transaction: Database,
  work: () => Promise<Result>,
): Promise<Result> {
  const row = z.object({ drop: z.string(), add: z.string() });
  const rows = await queryRows(
    transaction,
    row,
    sql`
    select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
      format('alter table %s add constraint %I %s', conrelid::regclass, conname,
        pg_get_constraintdef(oid)) as add
    from pg_constraint
    where contype = 'f' and connamespace = current_schema()::regnamespace
    order by oid`,
  );
  for (const key of rows) await sql.raw(key.drop).execute(transaction);
  const result = await work();
  for (const key of rows) await sql.raw(key.add).execute(transaction);
  return result;
}
