/**
 * A mark is a number of points that staff give by hand. It is added to the grade that the turn-ins
 * earn.
 */
import * as z from "zod";
import { toHundredths } from "../report-score.ts";
import { commentSchema, lineSchema } from "./values.ts";

export const MAX_ITEMS = 20;
const MAX_POINTS = 10_000;

export const itemNameSchema = lineSchema(40)
  .toLowerCase()
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N} _-]*$/u, "must be made of letters, digits, spaces, - or _");

const pointsSchema = z.number().min(-MAX_POINTS).max(MAX_POINTS).multipleOf(0.01);

export const itemPointsSchema = pointsSchema.positive();

/**
 * Something that staff mark by hand, such as style. Its points count towards the assignment's
 * maximum score.
 */
export const handMarkedItemSchema = z.object({ name: z.string(), points: z.number() });
export type HandMarkedItem = z.infer<typeof handMarkedItemSchema>;

export const markSchema = z.object({
  /**
   * The name of the item that is marked. It is null for an adjustment, which is a mark that belongs
   * to no item. An adjustment's points may be negative, and do not count towards the maximum score.
   */
  item: z.string().nullable(),
  points: z.number(),
  comment: z.string().nullable(),
});
export type Mark = z.infer<typeof markSchema>;

export const markChangeSchema = z.strictObject({
  item: itemNameSchema.nullable().default(null),
  /** Null removes the mark. */
  points: pointsSchema.nullable(),
  comment: commentSchema.nullable().default(null),
});
export type MarkChange = z.infer<typeof markChangeSchema>;

export function sumOfPoints(parts: readonly { points: number }[]): number {
  return toHundredths(parts.reduce((sum, { points }) => sum + points, 0));
}

/**
 * Returns the maximum points from automatic grading: the assignment's maximum score minus the
 * points of its hand-marked items.
 */
export function graderPointsOf(assignment: {
  maxScore: number;
  items: readonly HandMarkedItem[];
}): number {
  return toHundredths(assignment.maxScore - sumOfPoints(assignment.items));
}

export function nameOfMark({ item }: Pick<Mark, "item">): string {
  return item === null ? "adjustment" : `mark for ${item}`;
}

/**
 * Returns an object with a field for each mark. The server detects conflicting edits field by
 * field, so in this form two people can mark different items at once.
 */
export function marksAsFields(marks: readonly Mark[]): Record<string, Omit<Mark, "item">> {
  return Object.fromEntries(
    marks.map(({ item, points, comment }) => [nameOfMark({ item }), { points, comment }]),
  );
}

/** Returns a line for each mark that has a comment. */
export function commentsOnMarks(marks: readonly Mark[]): string[] {
  return marks.flatMap((mark) =>
    mark.comment === null ? [] : `On the ${nameOfMark(mark)}: ${mark.comment}`,
  );
}
