import { sql, type RawBuilder } from "kysely";

/**
 * Formats a time column in SQL as `Date.toISOString` would, which saves making a Date for every
 * row.
 */
export function isoTimestamp<Value extends string | null = string>(
  column: string,
): RawBuilder<Value> {
  return sql`to_char(${sql.ref(column)} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
}

export const nullableIsoTimestamp = isoTimestamp<string | null>;

/**
 * Returns the time `ms` from now by the database's clock, so that workers' clocks need not agree.
 */
export function fromNow(ms: number): RawBuilder<Date> {
  return sql`now() + ${ms} * interval '1 millisecond'`;
}
