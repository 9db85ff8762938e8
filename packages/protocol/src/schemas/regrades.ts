import * as z from "zod";
import { gradeSchema } from "./grades.ts";
import { instantSchema } from "./values.ts";

export const regradeSchema = z.object({
  id: z.int(),
  assignment: z.string(),
  /**
   * The students who are regraded, or null for the whole class. When the regrade is applied, the
   * assignment's grader version changes only if this is null.
   */
  logins: z.array(z.string()).nullable(),
  fromVersion: z.string(),
  toVersion: z.string(),
  /** An assignment has at most one regrade that is `running` or `ready`. */
  status: z.enum(["running", "ready", "applied", "undone", "cancelled"]),
  /**
   * Turn-ins that arrive before the regrade is applied are added to `total`. The count `done`
   * includes the gradings that are counted in `errors`.
   */
  progress: z.object({ total: z.int(), done: z.int(), errors: z.int() }),
  createdAt: instantSchema,
  appliedAt: instantSchema.nullable(),
  /** When the regrade was cancelled or undone. */
  endedAt: instantSchema.nullable(),
});
export type Regrade = z.infer<typeof regradeSchema>;

const testStatusSchema = z.enum(["passed", "failed", "skipped"]).nullable();

export const gradeChangeSchema = z.object({
  login: z.string(),
  name: z.string(),
  before: gradeSchema,
  after: gradeSchema,
  /** The change in points. It is null unless both grades have a score. */
  delta: z.number().nullable(),
  /**
   * The tests whose result or points differ. `before` or `after` is null if that report has no such
   * test.
   */
  tests: z.array(
    z.object({
      name: z.string(),
      before: testStatusSchema,
      after: testStatusSchema,
      delta: z.number(),
    }),
  ),
  /** The rules whose deduction differs, with the points that each costs. */
  rules: z.array(z.object({ rule: z.string(), before: z.number(), after: z.number() })),
  /**
   * The other reasons why the grade changed, such as efficiency. These changes and those in `tests`
   * and `rules` together account for `delta`.
   */
  otherCauses: z.array(z.object({ name: z.string(), delta: z.number() })).default([]),
});
export type GradeChange = z.infer<typeof gradeChangeSchema>;

/**
 * A preview uses the old report of any turn-in that has not been regraded yet. Once the regrade has
 * been applied, the preview is the stored record of what it did at that time.
 */
export const regradePreviewSchema = z.object({
  regrade: regradeSchema,
  /** The maximum score under the old grader version and under the new one. */
  maxScores: z.object({ before: z.number(), after: z.number() }).optional(),
  /** The largest loss comes first. */
  changes: z.array(gradeChangeSchema),
  /**
   * The indirect changes: grades in other assignments that change because this assignment now uses
   * more or fewer late days.
   */
  knockOns: z
    .array(
      gradeChangeSchema
        .pick({ login: true, name: true, before: true, after: true })
        .extend({ assignment: z.string() }),
    )
    .default([]),
  /** The number of students whose grade does not change. */
  unchanged: z.int(),
  warnings: z.array(z.string()),
});
export type RegradePreview = z.infer<typeof regradePreviewSchema>;
