import { sql, type RawBuilder } from "kysely";
import type * as z from "zod";
import type { Database } from "./database.ts";

/** Runs raw SQL. Kysely cannot know its columns, so each row is checked against `rowSchema`. */
export async function queryRows<Row>(
  db: Database,
  rowSchema: z.ZodType<Row>,
  query: RawBuilder<unknown>,
): Promise<Row[]> {
  return (await query.execute(db)).rows.map((found) => rowSchema.parse(found));
}

/** Like `queryRows`, for a query that always returns exactly one row. */
export async function queryOneRow<Row>(
  db: Database,
  rowSchema: z.ZodType<Row>,
  query: RawBuilder<unknown>,
): Promise<Row> {
  return rowSchema.parse((await query.execute(db)).rows[0]);
}

/**
 * Returns the SQL condition that `column` holds one of `ids`. If `ids` is undefined, every row
 * meets the condition.
 */
export function isAmong(column: string, ids: readonly number[] | undefined): RawBuilder<boolean> {
  return ids === undefined ? sql`true` : sql`${sql.ref(column)} = any(${ids})`;
}
