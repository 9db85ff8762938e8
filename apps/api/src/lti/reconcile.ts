/**
 * Compares a student's grade with the platform's, before it is sent and after. `theirs` is null if the
 * platform's grade was cleared, and undefined if the platform has no result for the student.
 */
import type { ScoreRecord } from "#store";

type Score = number | null;

interface Intent {
  wanted: Score;
  record: ScoreRecord;
}

/** Platforms round, and rescale to the column's own maximum. */
const TOLERANCE = 0.006;

function isSame(one: Score, other: Score): boolean {
  return one === null || other === null ? one === other : Math.abs(one - other) < TOLERANCE;
}

/** By default Moodle stores no more than the column's maximum. */
function isCapOf(ours: Score, theirs: Score, maxScore: number): boolean {
  return ours !== null && ours > maxScore && isSame(theirs, maxScore);
}

function settledAt(score: Score): ScoreRecord {
  return { sent: score, wasReadBack: true, excused: [], obstacle: null };
}

function withObstacle(
  { wanted, record }: Intent,
  state: "held" | "capped",
  theirs: Score,
  reason: string,
): ScoreRecord {
  return {
    ...record,
    obstacle: { state, score: wanted, theirs, reason, failures: 0, retryAt: null },
  };
}

function mayOverwrite(record: ScoreRecord, theirs: Score, maxScore: number): boolean {
  const unconfirmed = record.wasReadBack ? record.excused : [record.sent, ...record.excused];
  return (
    isSame(theirs, record.sent) ||
    unconfirmed.some((ours) => isSame(theirs, ours) || isCapOf(ours, theirs, maxScore))
  );
}

/** Returns the student's new record, or null if the grade is to be sent. */
export function reconcileBeforeSending(
  intent: Intent,
  theirs: Score | undefined,
  maxScore: number,
): ScoreRecord | null {
  const { wanted, record } = intent;
  if (theirs === undefined) {
    const isNothingToClear = wanted === null && record.sent === null;
    return isNothingToClear ? settledAt(null) : null;
  }
  if (isSame(theirs, wanted)) return settledAt(wanted);
  if (record.obstacle?.state === "kept" && isSame(theirs, record.obstacle.theirs)) return record;
  if (mayOverwrite(record, theirs, maxScore)) return null;
  const reason =
    theirs === null
      ? "It was cleared at the course site."
      : `It was set to ${theirs} at the course site.`;
  return withObstacle(intent, "held", theirs, reason);
}

/** Returns the record of a student whose grade the platform has just answered with success. */
export function reconcileAfterSending(
  intent: Intent,
  theirs: Score | undefined,
  maxScore: number,
): ScoreRecord {
  const { wanted } = intent;
  if (theirs === undefined) return { ...settledAt(wanted), wasReadBack: false };
  if (isSame(theirs, wanted)) return settledAt(wanted);
  if (isCapOf(wanted, theirs, maxScore)) {
    const reason = `The course site capped it at ${maxScore}, the most that its column takes.`;
    return withObstacle({ wanted, record: settledAt(theirs) }, "capped", theirs, reason);
  }
  const reason =
    `The course site accepted ours, but shows ${theirs ?? "no grade"}. ` +
    "In Moodle, edit that grade and untick Overridden. Then send ours again.";
  return withObstacle(intent, "held", theirs, reason);
}
