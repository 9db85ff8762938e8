/**
 * Writes every table to one file from a single snapshot, and loads such a file into an empty
 * database.
 */
export { checkBackup, type RowCounts } from "./format.ts";
export { restoreBackup } from "./restore.ts";
export { writeBackup } from "./write.ts";
