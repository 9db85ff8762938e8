import * as z from "zod";
import { languageSchema } from "../report.ts";
import { ASSIGNMENT_SETTINGS, countingSchema, shapeOf } from "../settings.ts";
import { itemSchema } from "./marks.ts";
import { assignmentNameSchema, instantSchema } from "./values.ts";

/** What turns scores into grades. */
const policySchema = z.object({
  opensAt: instantSchema.nullable(),
  dueAt: instantSchema.nullable(),
  closesAt: instantSchema.nullable(),
  /** An IANA name. Late days are calendar days there. */
  timezone: z.string(),
  graceMinutes: z.int(),
  /** For each started late day. */
  latePenaltyPercent: z.number(),
  /** How many of a student's late days it may take. Null: all. */
  mostLateDays: z.int().nullable().default(null),
  /** Which of the turn-ins on time counts. */
  counting: countingSchema,
  /** In the course's percentage. Only its ratio to the other assignments' weights matters. */
  weight: z.number().default(1),
  /** What staff mark by hand. */
  items: z.array(itemSchema).default([]),
  /** When students were shown their grades. In a standing, and for a student, when that one was. */
  publishedAt: instantSchema.nullable(),
});
export type Policy = z.infer<typeof policySchema>;

export const assignmentSchema = policySchema.extend({
  name: z.string(),
  title: z.string(),
  /** Its grader's, such as "scheduler". Absent from a server that knows only the first kind. */
  kind: z.string().optional(),
  languages: z.array(languageSchema),
  /** The version in force, which grades new turn-ins. */
  graderVersion: z.string(),
  /** Full marks: the grader's points, and those of the items. */
  maxScore: z.number(),
  /** Changes when the students' kit does. */
  kitVersion: z.string(),
});
export type Assignment = z.infer<typeof assignmentSchema>;

/** A version, enough of its beginning to tell it from the others, or a bundled grader's name. */
export const graderVersionInputSchema = z
  .string()
  .regex(
    /^[\w.:-]{3,128}$/,
    "must be a version, its first three characters or more, or a bundled grader's name",
  );

/** Null clears a time. Changing the zone alone leaves each time at the same instant. */
export const assignmentChangesSchema = z
  .strictObject({
    ...shapeOf(ASSIGNMENT_SETTINGS),
    languages: z.array(languageSchema).min(1),
    /** Once anything is turned in, only one of another kind. A regrade changes it otherwise. */
    graderVersion: graderVersionInputSchema,
  })
  .partial();
export type AssignmentChanges = z.infer<typeof assignmentChangesSchema>;

export const newAssignmentSchema = assignmentChangesSchema.extend({ name: assignmentNameSchema });
export type NewAssignment = z.infer<typeof newAssignmentSchema>;

export const graderFilesSchema = z
  .record(z.string(), z.string())
  .meta({ description: "Text by path" });

export const kitSchema = z.object({
  version: z.string(),
  /** The files that students get: text by relative path, with those for C under `c/`. */
  files: graderFilesSchema,
  /** The manifest's fields that students may know, such as `rules` and `limits`. */
  terms: z.record(z.string(), z.unknown()),
});
export type Kit = z.infer<typeof kitSchema>;

/** The kits.json of a workbench that has no server. */
export const staticKitsSchema = z.object({
  assignments: z.array(
    z.object({
      name: z.string(),
      title: z.string(),
      kind: z.string(),
      languages: z.array(z.enum(["typescript", "c"])),
      kit: kitSchema,
    }),
  ),
});
export type StaticKits = z.infer<typeof staticKitsSchema>;

export const graderVersionSchema = z.object({
  version: z.string(),
  kind: z.string().optional(),
  name: z.string(),
  title: z.string(),
  maxScore: z.number(),
  createdAt: instantSchema,
  /** The assignments for which it is in force. */
  assignments: z.array(z.string()),
});
export type GraderVersion = z.infer<typeof graderVersionSchema>;
