/** What a course keeps from one term to the next. */
import type { Database } from "./database.ts";
import type { Tables } from "./tables.ts";

/** Only these are loaded from the backup. A table that is added later is left behind unless it is listed. */
export const TABLES_OF_NEXT_TERM: readonly (keyof Tables)[] = [
  "course",
  "people",
  "tokens",
  "outside_accounts",
  "grader_versions",
  "assignments",
  "known_solutions",
  "lti_platforms",
];

/** Clears those tables of all that belongs to the last term. The key for course sites stays, since their registrations name it. */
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
