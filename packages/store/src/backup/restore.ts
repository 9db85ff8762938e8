import { sql } from "kysely";
import type { Readable } from "node:stream";
import type { Database } from "../database.ts";
import { migrate, MIGRATION_NAMES } from "../migrate.ts";
import { disableIdleTimeout } from "../transactions.ts";
import { columnsOf, withoutForeignKeys } from "./catalog.ts";
import { type Line, newerVersionError, openBackup, type RowCounts } from "./format.ts";

const BATCH_CHARACTERS = 4_000_000;

type Insert = (rows: string[]) => Promise<unknown>;

/**
 * Loads the backup in one transaction into a database that has no course, and then migrates the
 * database. If `only` is given, the rows of all other tables are skipped.
 */
export async function restoreBackup(
  db: Database,
  input: Readable,
  only?: readonly string[],
): Promise<RowCounts> {
  const { header, lines } = await openBackup(input);
  if (!MIGRATION_NAMES.includes(header.migration)) throw newerVersionError();
  await refuseIfInUse(db);
  await migrate(db, header.migration);
  const counts = await db
    .transaction()
    .execute((transaction) =>
      withoutForeignKeys(transaction, () => load(transaction, lines, only)),
    );
  await migrate(db);
  await sql`analyze`.execute(db);
  return counts;
}

async function refuseIfInUse(db: Database): Promise<void> {
  if ((await columnsOf(db, "course")).size === 0) return;
  if ((await sql`select from course`.execute(db)).rows.length === 0) return;
  throw new Error(
    "Nothing was restored, because this database has a course already. A restore never overwrites data.\n" +
      "  Restore into a new data folder or an empty database, before starting a server on it.",
  );
}

async function load(
  db: Database,
  lines: AsyncIterable<Line>,
  only: readonly string[] | undefined,
): Promise<RowCounts> {
  await disableIdleTimeout(db);
  const counts: RowCounts = {};
  let table = "";
  let insert: Insert | undefined;
  let batch: string[] = [];
  let characters = 0;

  async function flush(): Promise<void> {
    if (batch.length === 0) return;
    if (insert === undefined)
      throw new Error(
        "This backup is damaged: it has rows before any table header. Nothing was restored.",
      );
    await insert(batch);
    counts[table] = (counts[table] ?? 0) + batch.length;
    batch = [];
    characters = 0;
  }

  for await (const line of lines) {
    if (Array.isArray(line)) {
      if (only !== undefined && !only.includes(table)) continue;
      const row = JSON.stringify(line);
      batch.push(row);
      characters += row.length;
      if (characters > BATCH_CHARACTERS) await flush();
      continue;
    }
    await flush();
    if ("table" in line) {
      table = line.table;
      insert = await prepareInsert(db, table, line.columns);
    } else {
      for (const [sequence, value] of Object.entries(line.sequences)) {
        await sql`select setval(quote_ident(${sequence}), ${value})`.execute(db);
      }
    }
  }
  return counts;
}

async function prepareInsert(db: Database, table: string, columns: string[]): Promise<Insert> {
  const types = await columnsOf(db, table);
  const values = columns.map((column, index) => {
    const type = types.get(column);
    if (type === undefined)
      throw new Error(
        `This backup has a column, ${table}.${column}, that the database does not have. Nothing was restored.`,
      );
    return sql`(line ->> ${sql.lit(index)})::${sql.raw(type)}`;
  });
  const names = sql.join(columns.map((column) => sql.id(column)));
  return (rows) =>
    sql`
      insert into ${sql.id(table)} (${names}) overriding system value
      select ${sql.join(values)}
      from jsonb_array_elements(${`[${rows.join()}]`}::jsonb) as line`.execute(db);
}
