/** The schemas of the pages' query strings. An invalid value is dropped. */
import * as z from "zod";
import { roleSchema } from "#protocol";

const optional = <Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> =>
  schema.optional().catch(undefined);

const text = optional(z.string().min(1));
const positive = optional(z.coerce.number<number>().int().min(1));

export const studentSearchSchema = z.object({
  q: text,
  status: optional(
    z.enum([
      "turned-in",
      "missing",
      "not-due",
      "excused",
      "late",
      "rejected",
      "pending",
      "error",
      "extended",
      "overridden",
      "unmarked",
    ]),
  ),
  diagnosis: text,
  failedTest: text,
  section: text,
  sort: optional(z.enum(["name", "login", "section", "grade", "diagnosis", "turn-ins", "last"])),
  order: optional(z.literal("descending")),
  page: positive,
});
export type StudentSearch = z.output<typeof studentSearchSchema>;

/** `workbench` names the assignment whose editor is opened after sign-in. */
export const signInSearchSchema = z.object({ workbench: z.string().optional().catch(undefined) });

export const gradeBookSearchSchema = studentSearchSchema
  .pick({ q: true, section: true, order: true, page: true })
  .extend({
    status: optional(z.enum(["missing", "excused", "late", "pending", "error", "overridden"])),
    sort: text,
  });
export type GradeBookSearch = z.output<typeof gradeBookSearchSchema>;

export const peopleSearchSchema = z.object({
  q: text,
  role: optional(roleSchema),
  access: optional(z.enum(["account", "token", "no-token", "inactive"])),
  page: positive,
});
export type PeopleSearch = z.output<typeof peopleSearchSchema>;

/**
 * `of` says which turn-ins to compare: "counting" means only those that determine grades. It is
 * absent until staff ask for a comparison. `pair` is the selected pair's position, from 1.
 */
export const similaritySearchSchema = z.object({
  of: z.enum(["counting", "all"]).optional().catch(undefined),
  pair: positive,
});

/**
 * `login` matches one person exactly, for the link on a student's page. `q` is the search box's
 * text. `before` is the paging cursor: only older entries are shown.
 */
export const auditSearchSchema = z.object({
  q: text,
  assignment: text,
  login: text,
  before: positive,
});

/**
 * Parses a query string, and keeps every value as a string. The router's own parser reads values as
 * JSON, and so would turn the student id "1e5" into a number.
 */
export function parseSearch(search: string): Record<string, string> {
  return Object.fromEntries(new URLSearchParams(search));
}

export function stringifySearch(search: Record<string, string | number | undefined>): string {
  const given = Object.entries(search).filter(([, value]) => value !== undefined && value !== "");
  return given.length === 0
    ? ""
    : `?${new URLSearchParams(given.map(([key, value]) => [key, String(value)]))}`;
}
