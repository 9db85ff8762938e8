import * as z from "zod";
import { languageSchema } from "../report.ts";
import { ASSIGNMENT_SETTINGS, countingSchema, shapeOf } from "../settings.ts";
import { itemSchema } from "./marks.ts";
import { assignmentNameSchema, instantSchema } from "./values.ts";

/** An assignment's policy has the settings that turn scores into grades. */
const policySchema = z.object({
  opensAt: instantSchema.nullable(),
  dueAt: instantSchema.nullable(),
  closesAt: instantSchema.nullable(),
  /** An IANA time zone. Late days are counted as calendar days in this zone. */
  timezone: z.string(),
  graceMinutes: z.int(),
  /** The percentage of the score that is lost for each started day after the deadline. */
  latePenaltyPercent: z.number(),
  /** The most late days that a student may spend on this assignment. Null means no limit. */
  mostLateDays: z.int().nullable().default(null),
  /** Whether the last or the best of the on-time turn-ins counts. */
  counting: countingSchema,
  /**
   * The assignment's weight in the course's percentage. Only its ratio to the other assignments'
   * weights matters.
   */
  weight: z.number().default(1),
  /** The items that staff mark by hand. */
  items: z.array(itemSchema).default([]),
  /**
   * When the grades were published. In a response about one student, and in any response to a
   * student, it is when that student's own grade was published.
   */
  publishedAt: instantSchema.nullable(),
});
export type Policy = z.infer<typeof policySchema>;

export const assignmentSchema = policySchema.extend({
  name: z.string(),
  title: z.string(),
  /**
   * The kind of the assignment's grader, such as "scheduler". A server of release 1.0.0, which has
   * only one kind, leaves it out.
   */
  kind: z.string().optional(),
  languages: z.array(languageSchema),
  /** The version in force, which grades new turn-ins. */
  graderVersion: z.string(),
  /** Full marks: the grader's points, and those of the items. */
  maxScore: z.number(),
  /** This changes whenever the students' kit does. */
  kitVersion: z.string(),
});
export type Assignment = z.infer<typeof assignmentSchema>;

/** A grader's version, a unique prefix of a version, or a bundled grader's name. */
export const graderVersionInputSchema = z
  .string()
  .regex(
    /^[\w.:-]{3,128}$/,
    "must be a version, its first three characters or more, or a bundled grader's name",
  );

/** Null clears a time. If only the time zone is changed, each time stays the same instant. */
export const assignmentChangesSchema = z
  .strictObject({
    ...shapeOf(ASSIGNMENT_SETTINGS),
    languages: z.array(languageSchema).min(1),
    /**
     * Once anything is turned in, this accepts only a grader of another kind. Any other change of
     * grader needs a regrade.
     */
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
  /** The assignments for which this version is in force. */
  assignments: z.array(z.string()),
});
export type GraderVersion = z.infer<typeof graderVersionSchema>;
