import { Kysely, PostgresDialect, sql } from "kysely";
import pg from "pg";
import { connectionConfigFor } from "./connection.ts";
import { PreparingClient } from "./prepared.ts";
import type { DatabaseTables } from "./tables.ts";

/** A pool of connections, or a transaction on one of them. `destroy()` closes the pool. */
export type Database = Kysely<DatabaseTables>;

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
    ...connectionConfigFor(url),
    Client: PreparingClient,
    max: options.maxConnections ?? 10,
    idleTimeoutMillis: 0,
    // If one of our processes freezes inside a transaction, PostgreSQL closes that connection after
    // this long, which frees its locks.
    idle_in_transaction_session_timeout: 60_000,
  });
  // Each client needs an error listener of its own, because an unhandled error ends the process and
  // the pool listens only to idle clients. The pool's own event repeats an idle client's error, and
  // so is ignored.
  pool.on("connect", (client) => client.on("error", (error) => options.onError?.(error)));
  pool.on("error", () => undefined);
  return new Kysely<DatabaseTables>({ dialect: new PostgresDialect({ pool }) });
}

/**
 * Opens `count` connections in advance. PostgreSQL starts a process for each connection, and that
 * process must load the tables' definitions. Opening connections on demand would slow the first
 * turn-ins of a burst.
 */
export async function warmConnections(db: Database, count: number): Promise<void> {
  const loadTables = sql`select from tokens, people, assignments, adjustments, regrades,
    submissions, submission_files, gradings limit 0`;
  await Promise.all(Array.from({ length: count }, () => loadTables.execute(db)));
}
