import * as z from "zod";
import { personSchema } from "./people.ts";

const rosterChangeSchema = z.object({
  action: z.enum(["add", "update", "deactivate"]),
  /** In the file. Null for someone who is missing from it. */
  line: z.int().nullable(),
  before: personSchema.nullable(),
  after: personSchema,
});
export type RosterChange = z.infer<typeof rosterChangeSchema>;

export const rosterImportSchema = z.object({
  /** False for a dry run. */
  applied: z.boolean(),
  /** Names these changes. Send it as `planId` to have exactly them made, or none. */
  planId: z.string(),
  layout: z.string(),
  changes: z.array(rosterChangeSchema),
  unchanged: z.int(),
  /** The logins of active students who are not in the file. */
  missing: z.array(z.string()),
  /** Rows that are not students. */
  skipped: z.array(z.object({ line: z.int(), reason: z.string() })),
  warnings: z.array(z.string()),
});
export type RosterImport = z.infer<typeof rosterImportSchema>;
