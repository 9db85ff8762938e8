/**
 * Warnings about changes by staff that are allowed, but may be mistakes. The API sends these
 * sentences, so that the command line and the dashboard show the same warnings.
 */
import type {
  Adjustments,
  Assignment,
  AssignmentChanges,
  Policy,
  SubmissionSummary,
} from "#protocol";
import { count, formatTruncatedList } from "../wording.ts";
import type { TurnIn } from "./work.ts";

const DAY_MS = 86_400_000;
/** A deadline that is further away than this probably has the wrong year. */
const MAX_DAYS_UNTIL_DEADLINE = 300;

/** One student's turn-ins, and the adjustments that staff made for them, on one assignment. */
interface StudentWork {
  adjustments: Adjustments;
  /** The turn-ins that are not withdrawn. */
  turnIns: readonly Pick<TurnIn, "id" | "number">[];
}

/**
 * A deadline in the past gets a warning and is not refused, because staff may set it before
 * importing work that was turned in elsewhere.
 */
function warningsAboutDeadline(dueAt: string, now: Date): string[] {
  const days = (Date.parse(dueAt) - now.getTime()) / DAY_MS;
  if (days < 0) {
    return ["That deadline has passed, so turn-ins are late from now on. Check its date."];
  }
  if (days <= MAX_DAYS_UNTIL_DEADLINE) return [];
  return [`That deadline is ${Math.floor(days)} days away. Check its year.`];
}

/** The first argument is the policy after `changes` were applied. */
export function warningsAboutChanges(
  { dueAt, timezone, publishedAt }: Policy,
  changes: AssignmentChanges,
  now: Date,
): string[] {
  const warnings = changes.due && dueAt ? warningsAboutDeadline(dueAt, now) : [];
  const givesTime = Boolean(changes.opens ?? changes.due ?? changes.closes);
  if (givesTime && changes.timezone === undefined && timezone === "UTC") {
    warnings.push(
      "The time zone is UTC. If you meant another zone, set the time again together with that zone.",
    );
  }
  if (publishedAt !== null) {
    warnings.push(
      "Grades are already published. Students who can see their grade will see this change at once, and they still cannot turn in.",
    );
  }
  return warnings;
}

export function warningsAboutOverride(score: number, { maxScore }: Assignment): string[] {
  return score > maxScore ? [`${score} is more than the maximum score of ${maxScore}.`] : [];
}

export function warningsAboutExtension({ publishedAt }: Policy): string[] {
  if (publishedAt === null) return [];
  return [
    "Grades are published, so turn-ins are closed, even with an extension. " +
      "Staff can still turn in a file for the student.",
  ];
}

/** Returns the warnings about a file that staff have just turned in for a student. */
export function warningsAboutTurnIn({ number, tooLate, withdrawal }: SubmissionSummary): string[] {
  if (withdrawal)
    return [
      `This file was already turned in as turn-in ${number}, which is withdrawn. No new turn-in was added. Restore turn-in ${number} to let it count.`,
    ];
  if (!tooLate) return [];
  return [
    `Turn-in ${number} is after the closing time. It counts only if you pin it, or give an extension.`,
  ];
}

/**
 * Returns the turn-in that staff have pinned, which means that they chose it as the one that
 * counts. A pin has no effect while its turn-in is withdrawn.
 */
export function pinnedTurnIn({
  adjustments,
  turnIns,
}: StudentWork): StudentWork["turnIns"][number] | undefined {
  return turnIns.find(({ id }) => id === adjustments.pin?.submissionId);
}

/** Returns the numbers of the turn-ins that arrived after staff set the pin, lowest first. */
export function turnInsAfterPin(work: StudentWork): number[] {
  const pinned = pinnedTurnIn(work);
  if (pinned === undefined) return [];
  const seen = work.adjustments.pin?.latestNumber ?? pinned.number;
  const numbers = work.turnIns.map(({ number }) => number);
  return numbers.filter((number) => number > seen).sort((one, other) => one - other);
}

export function warningsAboutPin(work: StudentWork): string[] {
  if (work.adjustments.pin === null) return [];
  const pinned = pinnedTurnIn(work);
  if (pinned === undefined)
    return ["The pinned turn-in is withdrawn, so the policy chooses which turn-in counts."];
  const later = turnInsAfterPin(work).map(String);
  if (later.length === 0) return [];
  return [
    `${later.length === 1 ? "Turn-in" : "Turn-ins"} ${formatTruncatedList(later)} came after the pin on ` +
      `turn-in ${pinned.number}, and cannot count. Remove the pin to let later work count, or pin turn-in ${pinned.number} again to dismiss this warning.`,
  ];
}

export function warningsAboutStudent(assignment: Assignment, work: StudentWork): string[] {
  const { extension, override, excusal } = work.adjustments;
  const { publishedAt } = assignment;
  const endsAfterPublishing =
    extension && publishedAt && Date.parse(extension.dueAt) > Date.parse(publishedAt);
  return [
    ...(endsAfterPublishing ? warningsAboutExtension(assignment) : []),
    ...warningsAboutPin(work),
    ...(override ? warningsAboutOverride(override.score, assignment) : []),
    ...(override && excusal ? ["The student is excused, so the override has no effect."] : []),
  ];
}

export function warningsAboutClass(
  { maxScore }: Assignment,
  students: readonly (StudentWork & { member: { login: string } })[],
): string[] {
  const aboveFullMarks = students.flatMap(({ member, adjustments: { override } }) =>
    override !== null && override.score > maxScore ? `${member.login} (${override.score})` : [],
  );
  const withTurnInAfterPin = students
    .filter((student) => turnInsAfterPin(student).length > 0)
    .map(({ member }) => member.login);
  const warn = (names: string[], what: string): string[] =>
    names.length === 0
      ? []
      : [`${count(names.length, "student")} ${what}: ${formatTruncatedList(names, names.length)}.`];
  return [
    ...warn(aboveFullMarks, `got an override above the maximum score of ${maxScore}`),
    ...warn(
      withTurnInAfterPin,
      "turned in again after staff pinned a turn-in, so the later turn-in cannot count",
    ),
  ];
}
