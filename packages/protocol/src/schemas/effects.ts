/**
 * Describes what a change by staff does to grades. A change to one grade is called a move. Every
 * route with `canChangeGrades` accepts the fields of `changeQuerySchema` in its query, and has
 * `effectsSchema` in its response.
 */
import * as z from "zod";
import { gradeSchema, statusOfGrade } from "./grades.ts";
import { flagSchema } from "./values.ts";

const gradeValueSchema = gradeSchema.pick({ status: true, score: true, excused: true });
export type GradeValue = z.infer<typeof gradeValueSchema>;

/** One student's grade on one assignment, before and after a change. */
export const changedGradeSchema = z.object({
  login: z.string(),
  assignment: z.string(),
  /** Whether the assignment's grades are published once the change is made. */
  published: z.boolean(),
  before: gradeValueSchema,
  after: gradeValueSchema,
  /**
   * If `after` is pending until turn-ins are graded, the lowest and the highest score that it can
   * become.
   */
  range: z.object({ lowest: z.number(), highest: z.number() }).nullable(),
  /**
   * True if only the student's view of the grade changes, and not the real grade. `before` and
   * `after` are then what the student sees.
   */
  onlyAsShown: z.boolean(),
});
export type ChangedGrade = z.infer<typeof changedGradeSchema>;

export const effectsSchema = z.object({
  /**
   * Whether the change was made. It is false after a dry run, and when the request had `ask` and
   * the change still needs confirming. The rest of the response then says what the change would do.
   */
  applied: z.boolean(),
  /** Every grade that changes, in any assignment. */
  moves: z.array(changedGradeSchema),
  /** The reasons why the user should confirm the change before it is made, as sentences. */
  cautions: z.array(z.string()),
  /**
   * A hash of the cautions and of the moves that caused them. To confirm the change, send it as
   * `accept`.
   */
  cautionsId: z.string(),
});
export type Effects = z.infer<typeof effectsSchema>;

export const changeQuerySchema = z.object({
  /** If true, nothing is changed, but the response describes what the change would do. */
  dryRun: flagSchema,
  /**
   * If true, a change that has `cautions` must be confirmed with `accept`. Until then the request
   * is a dry run.
   */
  ask: flagSchema,
  /** The `cautionsId` of the cautions that the user has confirmed. */
  accept: z.string().max(100).optional(),
});
export type ChangeQuery = z.input<typeof changeQuerySchema>;

/**
 * Returns whether the change lowers the grade, or may lower it once the pending turn-ins are
 * graded.
 */
export function mayLowerGrade({ before, after, range, onlyAsShown }: ChangedGrade): boolean {
  if (before.score === null || after.excused || onlyAsShown) return false;
  return (after.score ?? range?.lowest ?? 0) < before.score;
}

export function describeGradeValue(value: GradeValue): string {
  return value.score === null ? statusOfGrade(value) : String(value.score);
}

/**
 * Returns the notes that the command-line tools and the dashboard show beside a grade's old and new
 * values.
 */
export function remarksOn(move: ChangedGrade): string {
  const { after, range, published, onlyAsShown } = move;
  const remarks: string[] = [];
  if (range !== null && range.lowest === range.highest) {
    remarks.push(`Once graded, the grade will be ${range.lowest}.`);
  } else if (range !== null) {
    remarks.push(`Once graded, the grade can be from ${range.lowest} to ${range.highest}.`);
  }
  const isUndecided = after.status === "pending" || after.status === "error";
  if (mayLowerGrade(move))
    remarks.push(isUndecided ? "This may lower the grade." : "This lowers the grade.");
  if (onlyAsShown)
    remarks.push("The real grade does not change. Only the grade shown to the student does.");
  else if (published) remarks.push("The grade is published, so the student will see the change.");
  return remarks.join(" ");
}
