/**
 * Publishing grades closes an assignment. This file finds the students who would then lose the
 * chance to turn in with late days.
 */
import { graderPointsOf, toHundredths } from "#protocol";
import { getOrThrow } from "../get-or-throw.ts";
import { count, formatTruncatedList } from "../wording.ts";
import { deadlineOf, latenessOf, whyClosed } from "./deadline.ts";
import type { TermGrades } from "./term.ts";
import type { AssignmentWork } from "./work.ts";

interface Student extends TermGrades {
  member: { login: string };
  /** The student's work on each assignment, keyed by the assignment's name. */
  works: ReadonlyMap<string, AssignmentWork>;
}

/**
 * Whether the student has enough late days to turn in now without a penalty, and could still raise
 * their grade.
 */
function canSpendLateDays(assignmentName: string, student: Student, now: string): boolean {
  const { assignment, adjustments } = getOrThrow(student.works, assignmentName);
  const { extension, pin, override, excusal } = adjustments;
  if (excusal !== null) return false;
  const available = getOrThrow(student.balances, assignmentName).max;
  if (available === 0 || deadlineOf(assignment, extension).dueAt === null) return false;
  if (whyClosed(assignment, extension, now) !== null) return false;
  const { score, markedPoints = 0 } = getOrThrow(student.grades, assignmentName);
  const hasAllPoints = toHundredths((score ?? 0) - markedPoints) >= graderPointsOf(assignment);
  // If staff chose the turn-in that counts (a pin) or set the grade, a new turn-in has no effect.
  const cannotImproveGrade = pin !== null || override !== null || hasAllPoints;
  return !cannotImproveGrade && latenessOf(assignment, extension, now).lateDays <= available;
}

/**
 * Returns the logins of the students who could still use late days to turn in, and who could no
 * longer do so if grades were published at `now`.
 */
export function loginsLosingLateDayChance(
  assignmentName: string,
  students: readonly Student[],
  now: string,
): string[] {
  return students
    .filter((student) => canSpendLateDays(assignmentName, student, now))
    .map(({ member }) => member.login);
}

/**
 * Warns of students whose extension leaves them no time to use late days. Their grade is withheld
 * until the extension ends, and publishing it then closes their turn-ins. An extension without a
 * closing time ends at its deadline, so they cannot turn in late.
 */
export function warningsAboutUnusableLateDays(
  assignmentName: string,
  students: readonly Student[],
): string[] {
  const logins = students
    .filter(({ works, balances }) => {
      const { assignment, adjustments } = getOrThrow(works, assignmentName);
      const hasLateDays =
        assignment.latePenaltyPercent > 0 && getOrThrow(balances, assignmentName).max > 0;
      return hasLateDays && adjustments.extension?.closesAt === null;
    })
    .map(({ member }) => member.login);
  if (logins.length === 0) return [];
  return [
    `${count(logins.length, "student")} cannot use late days, because their extension has no closing time, and so ends at its deadline: ${formatTruncatedList(logins)}. ` +
      "To allow late days, give their extension a closing time.",
  ];
}

export function warningsAboutLostLateDayChance(
  assignmentName: string,
  logins: readonly string[],
): string[] {
  if (logins.length === 0) return [];
  const who = count(logins.length, "student");
  return [
    `Publishing grades closes ${assignmentName}. ${who} could still use late days to turn in, and will no longer be able to: ${formatTruncatedList(logins)}.`,
  ];
}
