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
  /** Told when a connection breaks. The pool makes a new one when it next needs to. */
  onError?: (error: Error) => void;
}

/** Connects at the first query, and keeps its connections until it is closed. */
export function openDatabase(url: string, options: DatabaseOptions = {}): Database {
  const pool = new pg.Pool({
    ...connectionTo(url),
    Client: PreparingClient,
    max: options.maxConnections ?? 10,
    idleTimeoutMillis: 0,
    // A server that freezes inside a transaction must not hold its locks against the others.
    idle_in_transaction_session_timeout: 60_000,
  });
  // An error event without a listener ends the process, and the pool listens to a client only
  // while it is idle. It then repeats the client's event, which has been reported already.
  pool.on("connect", (client) => client.on("error", (error) => options.onError?.(error)));
  pool.on("error", () => undefined);
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
}

/**
 * Opens `count` connections ahead of need. PostgreSQL starts a process for each, which must then
 * learn the tables: at the start of a rush, that would hold up the first receipts.
 */
export async function warmConnections(db: Database, count: number): Promise<void> {
  const learnTables = sql`select from tokens, people, assignments, adjustments, regrades,
    submissions, submission_files, gradings limit 0`;
  await Promise.all(Array.from({ length: count }, () => learnTables.execute(db)));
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

/** Enough rows for a file of about 400 KiB, which is more than a turn-in needs. */
const ROWS_TO_SPILL = 30_000;

/**
 * Throws if the database's disk has no room. The query outgrows its memory, so PostgreSQL writes a
 * temporary file and removes it. Unlike a table, that needs no privilege and leaves nothing to vacuum.
 */
export async function requireDiskSpace(db: Database): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await sql`set local work_mem = '64kB'`.execute(trx);
    await sql`select count(*) from generate_series(1, ${sql.lit(ROWS_TO_SPILL)})`.execute(trx);
  });
}
