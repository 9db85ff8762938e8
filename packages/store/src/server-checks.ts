/**
 * Queries that check the PostgreSQL server's version, encoding, writability and free disk space.
 */
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { queryOneRow } from "./rows.ts";

const settingsRow = z.object({
  version: z.string(),
  encoding: z.string(),
  isReadOnly: z.boolean(),
});

export function readServerSettings(db: Database): Promise<z.infer<typeof settingsRow>> {
  return queryOneRow(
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
