import { sql } from "kysely";
import * as z from "zod";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { Database } from "../database.ts";
import { isMigrated, MIGRATION_NAMES } from "../migrate.ts";
import { BACKED_UP_TABLES, columnsOf, sequencesOf } from "./catalog.ts";
import { disableIdleTimeout } from "../transactions.ts";
import { FORMAT, FORMAT_VERSION, type BackupHeader, type Line, type RowCounts } from "./format.ts";
import { queryRows } from "../rows.ts";

const ROWS_AT_A_TIME = 200;

/** Writes a consistent backup of the database. The server can keep running during the backup. */
export async function writeBackup(
  db: Database,
  output: Writable,
  umixVersion: string,
): Promise<RowCounts> {
  const counts: RowCounts = {};
  const header: BackupHeader = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    umixVersion,
    createdAt: new Date().toISOString(),
    migration: MIGRATION_NAMES.at(-1) as string,
  };

  async function* contents(snapshot: Database): AsyncGenerator<string> {
    if (!(await isMigrated(snapshot))) {
      throw new Error(
        "This database holds no course, or was last used by an older version of Umix Grader. Check that it is the right database, or back it up with that older version.",
      );
    }
    await disableIdleTimeout(snapshot);
    await sql`set local datestyle = 'ISO'; set local extra_float_digits = 3`.execute(snapshot);
    yield lineOf(header);
    const sequences: [string, string][] = [];
    for (const table of BACKED_UP_TABLES) {
      const columns = [...(await columnsOf(snapshot, table)).keys()];
      yield lineOf({ table, columns });
      for await (const rows of linesOf(snapshot, table, columns)) {
        counts[table] = (counts[table] ?? 0) + rows.length;
        yield rows.map((row) => `${row}\n`).join("");
      }
      sequences.push(...(await sequencesOf(snapshot, table)));
    }
    yield lineOf({ end: true, sequences: Object.fromEntries(sequences) });
  }

  await db
    .transaction()
    .setIsolationLevel("repeatable read")
    .setAccessMode("read only")
    .execute((snapshot) => pipeline(contents(snapshot), createGzip(), output));
  return counts;
}

function lineOf(value: BackupHeader | Line): string {
  return `${JSON.stringify(value)}\n`;
}

async function* linesOf(db: Database, table: string, columns: string[]): AsyncGenerator<string[]> {
  const values = sql.join(columns.map((column) => sql`${sql.id(column)}::text`));
  await sql`
    declare backup no scroll cursor for
    select to_json(array[${values}])::text as line from ${sql.id(table)}`.execute(db);
  for (;;) {
    const row = z.object({ line: z.string() });
    const rows = await queryRows(
      db,
      row,
      sql`
      fetch ${sql.lit(ROWS_AT_A_TIME)} from backup`,
    );
    if (rows.length === 0) break;
    yield rows.map((row) => row.line);
  }
  await sql`close backup`.execute(db);
}
