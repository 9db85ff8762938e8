import * as z from "zod";
import { languageSchema } from "../report.ts";
import { ASSIGNMENT_SETTINGS, countingSchema, shapeOf } from "../settings.ts";
import { handMarkedItemSchema } from "./marks.ts";
import { assignmentNameSchema, instantSchema } from "./values.ts";

/** An assignment's policy has the settings that turn scores into grades. */
const policySchema = z.object({
  opensAt: instantSchema.nullable(),
  dueAt: instantSchema.nullable(),
  closesAt: instantSchema.nullable(),
  /** An IANA time zone. Late days are counted as calendar days in this zone. */
  timezone: z.string(),
  graceMinutes: z.int(),
  /** The percentage of the score that is lost for each day or part of a day after the deadline. */
  latePenaltyPercent: z.number(),
  /**
   * The maximum number of late days that a student may spend on this assignment. Null means no
   * limit.
   */
  mostLateDays: z.int().nullable().default(null),
  /** Whether the last or the best of the on-time turn-ins counts. */
  counting: countingSchema,
  /**
   * The assignment's weight in the course's percentage. Only its ratio to the other assignments'
   * weights matters.
   */
  weight: z.number().default(1),
  /** The rubric items that staff grade by hand, such as style. */
  items: z.array(handMarkedItemSchema).default([]),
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
  /** The current version of the grader, which grades new turn-ins. */
  graderVersion: z.string(),
  /**
   * The maximum score: the automatic grader's points plus the points of the hand-graded `items`.
   */
  maxScore: z.number(),
  /** The version of the kit, which is the starter files and public rules that students download. */
  kitVersion: z.string(),
});
export type Assignment = z.infer<typeof assignmentSchema>;

/** A grader's version, a unique prefix of a version, or a bundled grader's name. */
export const graderVersionInputSchema = z
  .string()
  .regex(
    /^[\w.:-]{3,128}$/,
    "must be a grader version, a prefix of one (at least 3 characters), or the name of a bundled grader",
  );

/** Null clears a time. If only the time zone is changed, each time stays the same instant. */
export const assignmentChangesSchema = z
  .strictObject({
    ...shapeOf(ASSIGNMENT_SETTINGS),
    languages: z.array(languageSchema).min(1),
    /**
     * After the first turn-in, only a regrade can change the grader's version. This field can then
     * only switch to another kind of assignment, which regrades all turn-ins.
     */
    graderVersion: graderVersionInputSchema,
  })
  .partial();
export type AssignmentChanges = z.infer<typeof assignmentChangesSchema>;

export const newAssignmentSchema = assignmentChangesSchema.extend({ name: assignmentNameSchema });
export type NewAssignment = z.infer<typeof newAssignmentSchema>;

export const graderFilesSchema = z
  .record(z.string(), z.string())
  .meta({ description: "A map from each file's relative path to its contents" });

export const kitSchema = z.object({
  version: z.string(),
  /** The files that students get. Those for C are under `c/`. */
  files: graderFilesSchema,
  /** The fields of the grader's manifest that students may see, such as `rules` and `limits`. */
  terms: z.record(z.string(), z.unknown()),
});
export type Kit = z.infer<typeof kitSchema>;

/**
 * The format of kits.json, from which the in-browser editor (the workbench) loads its assignments
 * when it is hosted as a static site.
 */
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
  /** The assignments that currently use this version. */
  assignments: z.array(z.string()),
});
export type GraderVersion = z.infer<typeof graderVersionSchema>;
