/**
 * Prepares the statements that run for every turn-in, once on each connection. Parsing and planning
 * them would otherwise cost PostgreSQL more than running them. pg prepares a statement only if it
 * has a name, and Kysely cannot name statements. So a query is marked with an SQL comment, and
 * PreparingClient names every marked query.
 */
import { sql } from "kysely";
import pg from "pg";

const MARKER = "/* prepared */";

/**
 * Put this only in a query that finds a few rows by their keys, and whose text does not vary with
 * the data. PostgreSQL reuses one plan for all values, and keeps it until the connection ends.
 */
export const PREPARED = sql.raw(MARKER);

/** The name of each prepared statement, by its text. */
const names = new Map<string, string>();

function nameOf(text: string): string {
  const name = names.get(text) ?? `umix_${names.size}`;
  names.set(text, name);
  return name;
}

/** A connection that runs every query with PREPARED in it as a named statement. */
export class PreparingClient extends pg.Client {
  override query(query: unknown, ...rest: unknown[]): never {
    const isMarked = typeof query === "string" && query.includes(MARKER);
    const config = isMarked ? { name: nameOf(query), text: query } : query;
    // The cast is needed because no one signature matches all of pg's overloads.
    const result: unknown = super.query(...([config, ...rest] as [never]));
    return result as never;
  }
}
