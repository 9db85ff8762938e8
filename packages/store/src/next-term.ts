/** What a course keeps from one term to the next. */
import type { Database } from "./database.ts";
import type { DatabaseTables } from "./tables.ts";

/**
 * Only these tables are loaded from last term's backup. A table that a later migration adds is not
 * loaded unless it is listed here.
 */
export const TABLES_CARRIED_OVER: readonly (keyof DatabaseTables)[] = [
  "course",
  "people",
  "tokens",
  "outside_accounts",
  "grader_versions",
  "assignments",
  "known_solutions",
  "lti_platforms",
];

/**
 * Deletes last term's students, and clears the Canvas data, extra late days and standing
 * extensions. It replaces the course's secret (the seed of the hidden tests) and its receipt key
 * with `secrets`. The LTI key is kept, because the course sites' registrations depend on it.
 */
export async function forgetLastTerm(
  trx: Database,
  secrets: { secret: string; receiptKey: string },
): Promise<void> {
  await trx.deleteFrom("people").where("role", "=", "student").execute();
  await trx
    .updateTable("people")
    .set({ canvas: null, extra_late_days: 0, standing_extension_days: 0 })
    .execute();
  await trx
    .updateTable("course")
    .set({ secret: secrets.secret, receipt_key: secrets.receiptKey, canvas_columns: null })
    .execute();
}
