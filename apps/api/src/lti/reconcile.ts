/**
 * Compares our grade for a student with the LTI platform's grade, both before and after ours is
 * sent. The result is a ScoreRecord, which has what we last sent and any obstacle (a reason why our
 * grade is not at the platform). `theirs` is the platform's grade. It is null if that grade was
 * cleared, and undefined if the platform has no result for the student.
 */
import { graderPointsOf, type Assignment } from "#protocol";
import type { ScoreRecord } from "#store";

type Score = number | null;

interface GradeToSend {
  targetScore: Score;
  record: ScoreRecord;
}

/**
 * Two scores count as equal within this tolerance, because platforms round them and rescale them to
 * the column's maximum.
 */
const TOLERANCE = 0.006;

function isSame(one: Score, other: Score): boolean {
  return one === null || other === null ? one === other : Math.abs(one - other) < TOLERANCE;
}

/**
 * Returns whether `theirs` is our score capped at the column's maximum. Moodle caps scores by
 * default.
 */
function isCapOf(ours: Score, theirs: Score, maxScore: number): boolean {
  return ours !== null && ours > maxScore && isSame(theirs, maxScore);
}

/**
 * Converts a record to the assignment's current full marks, which change when staff add a
 * hand-marked item. The platform holds a grade as a fraction, so 100 of 100 is read back as 105 of
 * 105. Without this, our own earlier grade would be taken for one that a teacher had entered.
 */
export function rescaleRecord(record: ScoreRecord, assignment: Assignment): ScoreRecord {
  // A record without `maxScore` was stored by a release that had no hand-marked items, so its full
  // marks were the grader's points.
  const { maxScore = graderPointsOf(assignment), sent, excused, obstacle } = record;
  if (maxScore === assignment.maxScore) return record;
  const rescale = (score: Score): Score => score && (score / maxScore) * assignment.maxScore;
  return {
    ...record,
    sent: rescale(sent),
    excused: excused.map(rescale),
    // A decision to keep the platform's grade still holds. Any other obstacle is examined again.
    obstacle: obstacle?.state === "kept" ? { ...obstacle, theirs: rescale(obstacle.theirs) } : null,
  };
}

function confirmedRecordOf(score: Score): ScoreRecord {
  return { sent: score, wasReadBack: true, excused: [], obstacle: null };
}

/**
 * "held" means that our grade is not sent until staff decide. If they keep the platform's grade,
 * the state becomes "kept". "capped" means that the platform lowered ours to the column's maximum.
 */
function withObstacle(
  { targetScore, record }: GradeToSend,
  state: "held" | "capped",
  theirs: Score,
  reason: string,
): ScoreRecord {
  return {
    ...record,
    obstacle: { state, score: targetScore, theirs, reason, failures: 0, retryAt: null },
  };
}

/**
 * Returns whether the platform's grade is one that we sent, or one that staff agreed to replace.
 * Those grades are `record.sent` and the values in `record.excused`.
 */
function mayOverwrite(record: ScoreRecord, theirs: Score, maxScore: number): boolean {
  const unconfirmed = record.wasReadBack ? record.excused : [record.sent, ...record.excused];
  return (
    isSame(theirs, record.sent) ||
    unconfirmed.some((ours) => isSame(theirs, ours) || isCapOf(ours, theirs, maxScore))
  );
}

/** Returns the student's new record, or null if the grade is to be sent. */
export function reconcileBeforeSending(
  grade: GradeToSend,
  theirs: Score | undefined,
  maxScore: number,
): ScoreRecord | null {
  const { targetScore, record } = grade;
  if (theirs === undefined) {
    const isNothingToClear = targetScore === null && record.sent === null;
    return isNothingToClear ? confirmedRecordOf(null) : null;
  }
  if (isSame(theirs, targetScore)) return confirmedRecordOf(targetScore);
  if (record.obstacle?.state === "kept" && isSame(theirs, record.obstacle.theirs)) return record;
  if (mayOverwrite(record, theirs, maxScore)) return null;
  const reason =
    theirs === null
      ? "The grade was cleared at the course site."
      : `The grade was set to ${theirs} at the course site.`;
  return withObstacle(grade, "held", theirs, reason);
}

/**
 * Returns the student's new record, after the platform has accepted their grade and it has been
 * read back.
 */
export function reconcileAfterSending(
  grade: GradeToSend,
  theirs: Score | undefined,
  maxScore: number,
): ScoreRecord {
  const { targetScore } = grade;
  if (theirs === undefined) return { ...confirmedRecordOf(targetScore), wasReadBack: false };
  if (isSame(theirs, targetScore)) return confirmedRecordOf(targetScore);
  if (isCapOf(targetScore, theirs, maxScore)) {
    const reason = `The course site capped the grade at ${maxScore}, the maximum of its grade book column. To send extra credit, allow grades above the maximum there.`;
    return withObstacle(
      { targetScore, record: confirmedRecordOf(theirs) },
      "capped",
      theirs,
      reason,
    );
  }
  const reason =
    `The course site accepted our grade, but shows ${theirs ?? "no grade"}. ` +
    "In Moodle, edit that grade and untick Overridden. Then send our grade again.";
  return withObstacle(grade, "held", theirs, reason);
}
