import * as z from "zod";
import { gradeSchema } from "./grades.ts";
import { instantSchema } from "./values.ts";

export const regradeSchema = z.object({
  id: z.int(),
  assignment: z.string(),
  /** Null for the whole assignment. Only then does applying change the version in force. */
  logins: z.array(z.string()).nullable(),
  fromVersion: z.string(),
  toVersion: z.string(),
  /** An assignment has at most one that is `running` or `ready`. */
  status: z.enum(["running", "ready", "applied", "undone", "cancelled"]),
  /** Turn-ins that arrive before it is applied join it. `done` includes `errors`. */
  progress: z.object({ total: z.int(), done: z.int(), errors: z.int() }),
  createdAt: instantSchema,
  appliedAt: instantSchema.nullable(),
  /** When it was cancelled or undone. */
  endedAt: instantSchema.nullable(),
});
export type Regrade = z.infer<typeof regradeSchema>;

const testStatusSchema = z.enum(["passed", "failed", "skipped"]).nullable();

export const gradeChangeSchema = z.object({
  login: z.string(),
  name: z.string(),
  before: gradeSchema,
  after: gradeSchema,
  /** Null unless both have a score. */
  delta: z.number().nullable(),
  /** The tests whose result or points differ. Null where a report has no such test. */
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
  /** What else moved the grade, such as efficiency. With the tests and rules, these add up to `delta`. */
  otherCauses: z.array(z.object({ name: z.string(), delta: z.number() })).default([]),
});
export type GradeChange = z.infer<typeof gradeChangeSchema>;

/**
 * Turn-ins that the regrade has not reached yet are taken as they are. Once the regrade has been
 * applied, this is the record of what it did then.
 */
export const regradePreviewSchema = z.object({
  regrade: regradeSchema,
  /** What the two graders' scores are out of. */
  maxScores: z.object({ before: z.number(), after: z.number() }).optional(),
  /** Largest loss first. */
  changes: z.array(gradeChangeSchema),
  /** Grades of other assignments that move, because this one takes more or fewer late days. */
  knockOns: z
    .array(
      gradeChangeSchema
        .pick({ login: true, name: true, before: true, after: true })
        .extend({ assignment: z.string() }),
    )
    .default([]),
  unchanged: z.int(),
  warnings: z.array(z.string()),
});
export type RegradePreview = z.infer<typeof regradePreviewSchema>;
