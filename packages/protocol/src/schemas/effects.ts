/** What a change does to grades. Every route with `movesGrades` takes this query and gives these effects. */
import * as z from "zod";
import { gradeSchema, statusOfGrade } from "./grades.ts";
import { flagSchema } from "./values.ts";

const gradeValueSchema = gradeSchema.pick({ status: true, score: true, excused: true });
export type GradeValue = z.infer<typeof gradeValueSchema>;

/** One student's grade on one assignment, before and after a change. */
export const gradeMoveSchema = z.object({
  login: z.string(),
  assignment: z.string(),
  /** Whether the assignment's grades are published once the change is made. */
  published: z.boolean(),
  before: gradeValueSchema,
  after: gradeValueSchema,
  /** Where `after` waits for turn-ins to be graded, the least and the most that it can become. */
  range: z.object({ lowest: z.number(), highest: z.number() }).nullable(),
  /** True if only the grade that the student is shown moves. The two values are then the student's. */
  onlyAsShown: z.boolean(),
});
export type GradeMove = z.infer<typeof gradeMoveSchema>;

export const effectsSchema = z.object({
  /** False after a dry run, and when `ask` held the change back. The rest of the answer is then a forecast. */
  applied: z.boolean(),
  /** Every grade that moves, in any assignment, by login. */
  moves: z.array(gradeMoveSchema),
  /** Why a person should be asked before the change is made, as sentences. */
  cautions: z.array(z.string()),
  /** Names the cautions and the moves behind them. Send it as `accept` to go ahead. */
  cautionsId: z.string(),
});
export type Effects = z.infer<typeof effectsSchema>;

export const changeQuerySchema = z.object({
  /** Changes nothing, and answers as the change would. */
  dryRun: flagSchema,
  /** Makes it a dry run if there are cautions, unless `accept` is their id. */
  ask: flagSchema,
  accept: z.string().max(100).optional(),
});
export type ChangeQuery = z.input<typeof changeQuerySchema>;

/** Whether the student has less after the move, or may come to. */
export function mayFall({ before, after, range, onlyAsShown }: GradeMove): boolean {
  if (before.score === null || after.excused || onlyAsShown) return false;
  return (after.score ?? range?.lowest ?? 0) < before.score;
}

export function describeGradeValue(value: GradeValue): string {
  return value.score === null ? statusOfGrade(value) : String(value.score);
}

/** What commands and pages show beside a move's two values. */
export function remarksOn(move: GradeMove): string {
  const { after, range, published, onlyAsShown } = move;
  const remarks: string[] = [];
  if (range !== null && range.lowest === range.highest) {
    remarks.push(`Once graded, it will be ${range.lowest}.`);
  } else if (range !== null) {
    remarks.push(`Once graded, it can be from ${range.lowest} to ${range.highest}.`);
  }
  const isUndecided = after.status === "pending" || after.status === "error";
  if (mayFall(move)) remarks.push(isUndecided ? "It may fall." : "It falls.");
  if (onlyAsShown) remarks.push("Only what the student is shown moves.");
  else if (published) remarks.push("It is published.");
  return remarks.join(" ");
}
