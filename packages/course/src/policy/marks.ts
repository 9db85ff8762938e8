/**
 * Points that staff give by hand. They are added after the late penalty, so they never change which
 * turn-in counts.
 */
import {
  nameOfMark,
  sumOfPoints,
  toHundredths,
  type Adjustments,
  type Grade,
  type HandMarkedItem,
  type Mark,
  type MarkChange,
} from "#protocol";
import { CourseError } from "../course-error.ts";
import { count, listAll, formatTruncatedList, quote } from "../wording.ts";

interface GradeWithMarks {
  grade: Grade;
  adjustments: Pick<Adjustments, "marks">;
}

function describeItem({ name, points }: HandMarkedItem, marks: readonly Mark[]): string {
  const mark = marks.find(({ item }) => item === name);
  if (mark === undefined) return `Staff have not marked ${name} yet.`;
  return `Staff gave ${mark.points} of ${count(points, "point")} for ${name}.`;
}

function describeAdjustment({ points }: Mark): string {
  return points < 0
    ? `Staff took off ${count(-points, "point")}.`
    : `Staff added ${count(points, "point")}.`;
}

/**
 * Adds the marks to the grade that the turn-ins earn. A mark is either for one of the assignment's
 * hand-marked items, such as style, or is an adjustment, which belongs to no item. The sum is never
 * below 0. If no turn-in counts, marks for items are ignored, and only a positive adjustment gives
 * the student a grade.
 */
export function withMarks(
  earned: Grade,
  items: readonly HandMarkedItem[],
  marks: readonly Mark[],
): Grade {
  const marksWithoutItem = marks.filter(({ item }) => item === null);
  const aboutAdjustment = marksWithoutItem.map(describeAdjustment);
  if (earned.status === "missing" && sumOfPoints(marksWithoutItem) > 0) {
    const score = sumOfPoints(marksWithoutItem);
    const reason = [earned.reason, ...aboutAdjustment].join(" ");
    return { ...earned, status: "graded", score, markedPoints: score, reason };
  }
  if (earned.score === null || items.length + marks.length === 0) return earned;

  const aboutItems = items.map((item) => describeItem(item, marks));
  const reason = [earned.reason, ...aboutItems, ...aboutAdjustment].join(" ");
  if (marks.length === 0) return { ...earned, reason };
  const score = Math.max(0, toHundredths(earned.score + sumOfPoints(marks)));
  return { ...earned, score, markedPoints: toHundredths(score - earned.score), reason };
}

/**
 * Returns the items that staff still have to mark for this student. There are none if the grade is
 * overridden or no turn-in can count.
 */
export function unmarkedItems(
  items: readonly HandMarkedItem[],
  { grade, adjustments }: GradeWithMarks,
): string[] {
  const isWaiting = grade.status === "pending" || grade.status === "error";
  if (grade.overridden || (grade.submissionId === null && !isWaiting)) return [];
  return items
    .map(({ name }) => name)
    .filter((name) => !adjustments.marks.some(({ item }) => item === name));
}

export function warningsAboutUnmarked(
  items: readonly HandMarkedItem[],
  students: readonly (GradeWithMarks & { member: { login: string } })[],
): string[] {
  return items.flatMap((item) => {
    const logins = students
      .filter((student) => unmarkedItems([item], student).length > 0)
      .map(({ member }) => member.login);
    if (logins.length === 0) return [];
    return `The item ${item.name} is not marked, and so counts as 0, for ${count(logins.length, "student")}: ${formatTruncatedList(logins)}.`;
  });
}

/** Returns warnings for staff about stored marks that have no effect on the student's grade. */
export function warningsAboutMarks({ grade, adjustments: { marks } }: GradeWithMarks): string[] {
  if (marks.length === 0 || grade.excused) return [];
  if (grade.overridden)
    return ["This grade is overridden, so the marks that staff entered have no effect."];
  if (grade.submissionId !== null || grade.status === "pending" || grade.status === "error")
    return [];
  const withoutEffect = marks.filter(({ item, points }) => item !== null || points < 0);
  return withoutEffect.map(
    (mark) =>
      `The ${nameOfMark(mark)} has no effect until the student has a turn-in that counts towards their grade.`,
  );
}

export function requireItem(items: readonly HandMarkedItem[], name: string): HandMarkedItem {
  const found = items.find((item) => item.name === name);
  if (found !== undefined) return found;
  const choice =
    items.length === 0
      ? "An instructor can add one with umix item set."
      : `It has ${listAll(items.map((item) => item.name))}.`;
  throw new CourseError("invalid", `This assignment has no item ${quote(name)}. ${choice}`);
}

function checkMark(items: readonly HandMarkedItem[], { item, points, comment }: Mark): void {
  if (item === null) {
    if (comment !== null) return;
    throw new CourseError("invalid", "An adjustment needs a comment, which tells the student why.");
  }
  const maxPoints = requireItem(items, item).points;
  if (points >= 0 && points <= maxPoints) return;
  throw new CourseError(
    "invalid",
    `A mark for ${item} must be from 0 to ${maxPoints}. For other points, make an adjustment without an item.`,
  );
}

/** Returns the marks with the changes applied. Throws a CourseError if any change is invalid. */
export function changeMarks(
  items: readonly HandMarkedItem[],
  marks: readonly Mark[],
  changes: readonly MarkChange[],
): Mark[] {
  const byItem = new Map(marks.map((mark) => [mark.item, mark]));
  for (const { item, points, comment } of changes) {
    if (points === null) {
      if (item !== null) requireItem(items, item);
      byItem.delete(item);
    } else {
      const mark = { item, points, comment };
      checkMark(items, mark);
      byItem.set(item, mark);
    }
  }
  return [...byItem.values()];
}
