/**
 * Sends grades to one column of the platform's grade book. It reads the column, posts the grades
 * that differ, and reads those back.
 */
import type { Assignment } from "#protocol";
import * as store from "#store";
import type { Database, ScoreRecord } from "#store";
import { setTimeout as sleep } from "node:timers/promises";
import { retryDelayMs } from "./back-off.ts";
import { PlatformError } from "./http.ts";
import { AccessTokenError, type PlatformClient } from "./platform-client.ts";
import type { SiteCell } from "./push-state.ts";
import { reconcileAfterSending, reconcileBeforeSending } from "./reconcile.ts";
import type { PlatformColumn } from "./platform-column.ts";

/**
 * One student's cell in the platform's grade book. `subject` is their user id at the platform.
 * `targetScore` is the grade that the platform should hold, or null to clear it.
 */
export type SendableCell = SiteCell & { subject: string; targetScore: number | null };

/**
 * A cell whose grade is about to be posted. `comment` is the feedback that the platform holds. It
 * is sent back with the score, because Moodle would otherwise erase it.
 */
type CellToPost = SendableCell & { comment: string | undefined };

/** The inputs of one sync of a column's grades. `url` is the column's LTI line item URL. */
export interface GradeSync {
  db: Database;
  client: PlatformClient;
  column: PlatformColumn;
  assignment: Assignment;
  url: string;
  shutdownSignal: AbortSignal;
}

/**
 * The first retry delay after a time-out or server error (`waiting`), and after any other error
 * response (`refused`).
 */
const FIRST_BACK_OFF_MS = { waiting: 1000, refused: 60_000 };
const CONFLICT_RETRY_DELAY_MS = 1100;

/**
 * After this many time-outs or server errors in a row, the platform is taken to be down and sending
 * stops.
 */
const MAX_CONSECUTIVE_FAILURES = 5;

/**
 * Sent grades are read back in batches, so that staff see progress without the column being read
 * after every grade.
 */
const MIN_BATCH_SIZE = 50;
const MAX_BATCHES = 10;

/**
 * Returns the time of submission that is sent to Canvas. Canvas should ignore it, because we never
 * make a new submission there. To be safe it is never after the deadline, so that Canvas cannot add
 * its own late penalty to ours.
 */
function submittedAt({ row }: SiteCell, { dueAt }: Assignment): string {
  const counted = row.turnIns.find(({ id }) => id === row.grade.submissionId);
  const times = [
    Date.now(),
    ...[counted?.receivedAt, dueAt].flatMap((time) => (time ? new Date(time).getTime() : [])),
  ];
  return new Date(Math.min(...times)).toISOString();
}

function scoreRequestBody(cell: CellToPost, assignment: Assignment): object {
  return {
    userId: cell.subject,
    // The platform refuses a score with an older timestamp than its last, so a delayed request
    // cannot overwrite a newer grade.
    timestamp: new Date().toISOString(),
    activityProgress: "Completed",
    gradingProgress: cell.targetScore === null ? "NotReady" : "FullyGraded",
    ...(cell.targetScore !== null && {
      scoreGiven: cell.targetScore,
      scoreMaximum: assignment.maxScore,
    }),
    ...(cell.comment && { comment: cell.comment }),
    "https://canvas.instructure.com/lti/submission": {
      new_submission: false,
      submitted_at: submittedAt(cell, assignment),
    },
  };
}

async function post(
  { client, url, assignment, shutdownSignal }: GradeSync,
  cell: CellToPost,
): Promise<void> {
  try {
    await client.postScore(url, scoreRequestBody(cell, assignment));
  } catch (error) {
    // Moodle responds with status 409 to a second score within one second.
    if (!(error instanceof PlatformError && error.status === 409)) throw error;
    await sleep(CONFLICT_RETRY_DELAY_MS, undefined, { signal: shutdownSignal });
    await client.postScore(url, scoreRequestBody(cell, assignment));
  }
}

/**
 * Returns null if the platform accepted the grade, and otherwise a record of why it did not (an
 * obstacle). Throws if the failure would affect every student.
 */
async function tryToPost(sync: GradeSync, cell: CellToPost): Promise<ScoreRecord["obstacle"]> {
  try {
    await post(sync, cell);
    return null;
  } catch (error) {
    if (!(error instanceof PlatformError) || error instanceof AccessTokenError || error.isThrottled)
      throw error;
    const state = error.status === null || error.status >= 500 ? "waiting" : "refused";
    const failures = failuresOf(cell);
    const likelyCause = {
      waiting: "The grade will be sent again. In Moodle, a grade that is locked fails like this.",
      refused:
        "This person might not be enrolled as a student at the course site (for example, a non-editing teacher in Moodle), or the course site's assignment might be unpublished.",
    }[state];
    return {
      state,
      score: cell.targetScore,
      theirs: null,
      reason: `${error.message} ${likelyCause}`,
      failures: failures + 1,
      retryAt: Date.now() + retryDelayMs(FIRST_BACK_OFF_MS[state], failures),
    };
  }
}

const failuresOf = ({ record }: SiteCell): number => record.obstacle?.failures ?? 0;
const subjectsOf = (cells: SendableCell[]): string[] => cells.map(({ subject }) => subject);

function saveRecords({ db, assignment }: GradeSync, cells: SiteCell[]): Promise<void> {
  const { maxScore } = assignment;
  const records = cells.map(({ row, record }) => [row.member.id, { ...record, maxScore }] as const);
  return store.saveScoreRecords(db, assignment.name, records);
}

/**
 * Returns the grades to send. It records and leaves out those that the platform has already, and
 * those that someone has changed at the platform, which must not be overwritten.
 */
async function chooseOutgoing(sync: GradeSync, cells: SendableCell[]): Promise<CellToPost[]> {
  const sentBefore = cells.filter(({ record }) => record.sent !== null);
  const grades = await sync.column.read(subjectsOf(cells), subjectsOf(sentBefore));
  const notToSend: SiteCell[] = [];
  const outgoing: CellToPost[] = [];
  for (const cell of cells) {
    const theirs = grades.get(cell.subject);
    const record = reconcileBeforeSending(cell, theirs?.score, sync.assignment.maxScore);
    if (record !== null) {
      notToSend.push({ ...cell, record });
      continue;
    }
    // Before the grade is sent, it is added to `excused`, the values at the platform that we may
    // overwrite. If this process crashes after sending it, the next sync will then not mistake it
    // for a grade that a teacher entered.
    const excused = [...new Set([...cell.record.excused, cell.targetScore])];
    outgoing.push({ ...cell, record: { ...cell.record, excused }, comment: theirs?.comment });
  }
  await saveRecords(sync, [...notToSend, ...outgoing]);
  return outgoing;
}

/** Reads the sent grades back, because Moodle reports success even when it keeps another grade. */
async function readBack(sync: GradeSync, cells: SendableCell[]): Promise<void> {
  const scored = cells.filter(({ targetScore }) => targetScore !== null);
  const grades = await sync.column.read(subjectsOf(cells), subjectsOf(scored));
  const checked = cells.map((cell) => {
    const theirs = grades.get(cell.subject)?.score;
    return { ...cell, record: reconcileAfterSending(cell, theirs, sync.assignment.maxScore) };
  });
  await saveRecords(sync, checked);
}

export async function sendScores(sync: GradeSync, cells: SendableCell[]): Promise<void> {
  const { db, assignment, shutdownSignal } = sync;
  const outgoing = await chooseOutgoing(sync, cells);
  outgoing.sort((one, other) => failuresOf(one) - failuresOf(other));

  const batchSize = Math.max(MIN_BATCH_SIZE, outgoing.length / MAX_BATCHES);
  const toReadBack: SendableCell[] = [];
  let failuresInARow = 0;
  for (const cell of outgoing) {
    shutdownSignal.throwIfAborted();
    if (!(await store.findAssignment(db, assignment.name))?.publishedAt) break;
    const obstacle = await tryToPost(sync, cell);
    if (obstacle === null) toReadBack.push(cell);
    else await saveRecords(sync, [{ ...cell, record: { ...cell.record, obstacle } }]);

    failuresInARow = obstacle?.state === "waiting" ? failuresInARow + 1 : 0;
    if (obstacle !== null && failuresInARow === MAX_CONSECUTIVE_FAILURES)
      throw new PlatformError(obstacle.reason);
    if (toReadBack.length >= batchSize) await readBack(sync, toReadBack.splice(0));
  }
  await readBack(sync, toReadBack);
}
