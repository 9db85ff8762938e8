import { Kysely, PostgresDialect, sql } from "kysely";
import pg from "pg";
import * as z from "zod";
import { connectionTo } from "./connection.ts";
import { PreparingClient } from "./prepared.ts";
import { rowOf } from "./rows.ts";
import type { Tables } from "./tables.ts";

/** A pool of connections, or a transaction on one of them. `destroy()` closes the pool. */
export type Database = Kysely<Tables>;

interface DatabaseOptions {
  maxConnections?: number;
  /**
   * This is called when a connection breaks. The pool makes a new connection when it next needs
   * one.
   */
  onError?: (error: Error) => void;
}

/** Connects at the first query, and keeps its connections until it is closed. */
export function openDatabase(url: string, options: DatabaseOptions = {}): Database {
  const pool = new pg.Pool({
    ...connectionTo(url),
    Client: PreparingClient,
    max: options.maxConnections ?? 10,
    idleTimeoutMillis: 0,
    // If one of our processes freezes inside a transaction, PostgreSQL ends it after this long,
    // which frees its locks.
    idle_in_transaction_session_timeout: 60_000,
  });
  // Each client needs an error listener of its own, because an unhandled error ends the process and
  // the pool listens only to idle clients. The pool's own event repeats an idle client's error, and
  // so is ignored.
  pool.on("connect", (client) => client.on("error", (error) => options.onError?.(error)));
  pool.on("error", () => undefined);
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
}

/**
 * Opens `count` connections in advance. PostgreSQL starts a process for each, which must load the
 * tables' definitions. At the start of a rush of turn-ins, that would delay the first receipts.
 */
export async function warmConnections(db: Database, count: number): Promise<void> {
  const loadTables = sql`select from tokens, people, assignments, adjustments, regrades,
    submissions, submission_files, gradings limit 0`;
  await Promise.all(Array.from({ length: count }, () => loadTables.execute(db)));
}

const settingsRow = z.object({
  version: z.string(),
  encoding: z.string(),
  isReadOnly: z.boolean(),
});

export function readServerSettings(db: Database): Promise<z.infer<typeof settingsRow>> {
  return rowOf(
    db,
    settingsRow,
    sql`select current_setting('server_version') as version,
      current_setting('server_encoding') as encoding,
      current_setting('transaction_read_only')::boolean as "isReadOnly"`,
  );
}

/** This many rows make a temporary file of about 400 KiB, which is more than a turn-in needs. */
const ROWS_TO_SPILL = 30_000;

/**
 * Throws if the database's disk has no room. The query exceeds its `work_mem`, so PostgreSQL writes
 * a temporary file and removes it. Unlike writing to a table, that needs no privilege and leaves
 * nothing to vacuum.
 */
export async function requireDiskSpace(db: Database): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await sql`set local work_mem = '64kB'`.execute(trx);
    await sql`select count(*) from generate_series(1, ${sql.lit(ROWS_TO_SPILL)})`.execute(trx);
  });
}
