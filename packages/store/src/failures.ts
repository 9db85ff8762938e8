import pg from "pg";

export type DatabaseFailure = "down" | "full" | "contended" | "unstorable-text";

/** By the beginning of the SQLSTATE. The first match decides. */
const BY_STATE: [RegExp, DatabaseFailure][] = [
  [/^53100/, "full"],
  [/^(08|53|57|58|28|3D000|25006|25P03|55000)/, "down"],
  // A deadlock, or a row that was erased meanwhile.
  [/^(40|23503)/, "contended"],
  [/^(22021|22P05)/, "unstorable-text"],
];

const NETWORK_CODE = /^(ECONN\w+|EPIPE|ETIMEDOUT|ENOENT|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH)$/;

/** pg gives its own connection errors no code. */
const LOST_CONNECTION =
  /Connection terminated|not queryable|timeout exceeded when trying to connect/;

/** Why a query failed, when that is no fault in the query. Null for any other error. */
export function databaseFailureOf(error: unknown): DatabaseFailure | null {
  if (error instanceof pg.DatabaseError) {
    return BY_STATE.find(([state]) => state.test(error.code ?? ""))?.[1] ?? null;
  }
  if (!(error instanceof Error)) return null;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return NETWORK_CODE.test(code) || LOST_CONNECTION.test(message) ? "down" : null;
}
