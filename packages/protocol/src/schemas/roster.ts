import * as z from "zod";
import { personSchema } from "./people.ts";
import { lineSchema } from "./values.ts";

/** The fields that a roster's columns can hold, each with its name in messages. */
export const ROSTER_FIELDS = {
  login: "login",
  email: "email",
  studentId: "student id",
  name: "name",
  givenName: "given name",
  familyName: "family name",
  section: "section",
  role: "role",
  status: "status",
} as const;
export type RosterField = keyof typeof ROSTER_FIELDS;

/**
 * A column is named by its heading or by its number, counted from 1. "none" means that no column
 * has the field.
 */
const columnSchema = lineSchema(300).min(1).optional();

/** The user's choice of which column holds each field. */
export const columnMappingSchema = z.object({
  loginColumn: columnSchema,
  emailColumn: columnSchema,
  studentIdColumn: columnSchema,
  nameColumn: columnSchema,
  givenNameColumn: columnSchema,
  familyNameColumn: columnSchema,
  sectionColumn: columnSchema,
  roleColumn: columnSchema,
  statusColumn: columnSchema,
} satisfies Record<`${RosterField}Column`, unknown>);
export type ColumnMapping = z.infer<typeof columnMappingSchema>;

const rosterChangeSchema = z.object({
  action: z.enum(["add", "update", "deactivate"]),
  /** The line in the file, or null for a person who is missing from the file. */
  line: z.int().nullable(),
  before: personSchema.nullable(),
  after: personSchema,
});
export type RosterChange = z.infer<typeof rosterChangeSchema>;

export const rosterImportSchema = z.object({
  /** False for a dry run. */
  applied: z.boolean(),
  /**
   * A hash of the planned changes. If it is sent back as `planId`, the import is refused unless it
   * would make exactly these changes.
   */
  planId: z.string(),
  /** The name of the roster's format, such as "Canvas" or "Moodle". */
  layout: z.string(),
  /** The file's columns in order, each with what was read from it, such as "student id". */
  columns: z.array(z.object({ heading: z.string(), readAs: z.array(z.string()) })).optional(),
  changes: z.array(rosterChangeSchema),
  unchanged: z.int(),
  /** The logins of active students whom the file does not enrol. */
  missing: z.array(z.string()),
  /** The rows that were skipped, each with the reason. */
  skipped: z.array(z.object({ line: z.int(), reason: z.string() })),
  warnings: z.array(z.string()),
});
export type RosterImport = z.infer<typeof rosterImportSchema>;

/**
 * Returns sentences that say which column was read as which field, and which columns were not read.
 */
export function describeRosterColumns({ columns = [] }: RosterImport): string[] {
  const read: string[] = [];
  const unread: string[] = [];
  for (const [index, { heading, readAs }] of columns.entries()) {
    const name = heading === "" ? `column ${index + 1}` : `"${heading}"`;
    if (readAs.length > 0) read.push(`${name} as the ${readAs.join(" and ")}`);
    else if (heading !== "") unread.push(name);
  }
  const more = unread.length > 10 ? ` and ${unread.length - 10} more` : "";
  return [
    ...(read.length > 0 ? [`Read ${read.join(", ")}.`] : []),
    ...(unread.length > 0
      ? [`These columns were ignored: ${unread.slice(0, 10).join(", ")}${more}.`]
      : []),
  ];
}
