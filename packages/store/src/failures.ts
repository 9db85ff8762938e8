import pg from "pg";

/**
 * "down": the database is unreachable, or refuses work. "full": its disk is full. "contended": the
 * transaction lost a race with another. "unstorable-text": a text has NUL or an invalid encoding.
 */
export type DatabaseFailure = "down" | "full" | "contended" | "unstorable-text";

/** The failure for each prefix of an SQLSTATE code. The first match is used. */
const FAILURE_BY_SQLSTATE: [RegExp, DatabaseFailure][] = [
  [/^53100/, "full"],
  [/^(08|53|57|58|28|3D000|25006|25P03|55000)/, "down"],
  // Class 40 is a deadlock or a serialization failure. 23503 is a foreign key whose row was deleted
  // meanwhile.
  [/^(40|23503)/, "contended"],
  [/^(22021|22P05)/, "unstorable-text"],
];

const NETWORK_CODE = /^(ECONN\w+|EPIPE|ETIMEDOUT|ENOENT|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH)$/;

/** pg gives its own connection errors no code, so they are recognised by their messages. */
const LOST_CONNECTION =
  /Connection terminated|not queryable|timeout exceeded when trying to connect/;

/**
 * Classifies an error that comes from the database's state or from the data. Returns null for any
 * other error, such as a bug in a query.
 */
export function databaseFailureOf(error: unknown): DatabaseFailure | null {
  if (error instanceof pg.DatabaseError) {
    return FAILURE_BY_SQLSTATE.find(([state]) => state.test(error.code ?? ""))?.[1] ?? null;
  }
  if (!(error instanceof Error)) return null;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return NETWORK_CODE.test(code) || LOST_CONNECTION.test(message) ? "down" : null;
}
