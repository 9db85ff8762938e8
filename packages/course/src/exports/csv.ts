import { stringify } from "csv-stringify/sync";
import type { IssuedToken } from "#protocol";

export type CsvCell = string | number | null;

/**
 * Formats rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe in front.
 * A cell that contains a semicolon or a tab is quoted, since some spreadsheets split cells there.
 */
export function toCsv(rows: CsvCell[][]): string {
  return stringify(rows, { escape_formulas: true, quoted_match: /[;\t\r]/ });
}

/** Writes new tokens as CSV, so that staff can send them out by a mail merge. */
export function tokensCsv(tokens: readonly IssuedToken[]): string {
  return toCsv([
    ["login", "name", "email", "token"],
    ...tokens.map(({ login, name, email, token }) => [login, name, email, token]),
  ]);
}
