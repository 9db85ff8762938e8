/**
 * One pass over an assignment's column: it sends each grade that differs from what was last sent.
 * The queue holds only the assignment's name, so an old grade cannot wait behind a newer one.
 */
import type { Assignment } from "#protocol";
import * as store from "#store";
import type { Column, Database, ScoreRecord } from "#store";
import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../refusal.ts";
import { PlatformError } from "./http.ts";
import { findLinked, requireService, type Linked } from "./linked.ts";
import { NoToken, PlatformClient, type Result } from "./platform-client.ts";
import { isSettled, loadCells, type Cell } from "./push-state.ts";

/** A pass is due this often anyway. That finds a change that nobody announced, and resumes after a crash. */
const PASS_EVERY_MS = 15_000;
const LONGEST_BACK_OFF_MS = 3_600_000;
const FIRST_BACK_OFF_MS = { waiting: 1000, refused: 60_000 };
const THROTTLED_TRIES = 5;

/** After this many failures in a row, it is the platform that is down. */
const MOST_SILENCES = 5;

/** Platforms round, and rescale to the column's own maximum. */
const TOLERANCE = 0.006;

const GONE =
  "Its column is gone from the course site, or the course there has ended. Push again to make a new one.";

const backOff = (first: number, failures: number): number =>
  Math.min(first * 2 ** failures, LONGEST_BACK_OFF_MS);

const isSame = (one: number | null, other: number | null | undefined): boolean =>
  one === null || other === null || other === undefined
    ? one === other
    : Math.abs(one - other) < TOLERANCE;

type Sendable = Cell & { subject: string; wanted: number | null };

interface Pass {
  db: Database;
  client: PlatformClient;
  assignment: Assignment;
  url: string;
  stopping: AbortSignal;
}

/** Canvas would take points off again for a late date, so none is later than the deadline. */
function submittedAt({ row }: Cell, { dueAt }: Assignment): string {
  const counted = row.turnIns.find(({ id }) => id === row.grade.submissionId);
  const times = [
    Date.now(),
    ...[counted?.receivedAt, dueAt].flatMap((time) => (time ? new Date(time).getTime() : [])),
  ];
  return new Date(Math.min(...times)).toISOString();
}

async function post(
  { client, url, assignment, stopping }: Pass,
  cell: Sendable,
  result: Result | undefined,
): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return await client.postScore(url, {
        userId: cell.subject,
        // A request that was delayed on its way is then refused for being older.
        timestamp: new Date().toISOString(),
        activityProgress: "Completed",
        gradingProgress: cell.wanted === null ? "NotReady" : "FullyGraded",
        ...(cell.wanted !== null && { scoreGiven: cell.wanted, scoreMaximum: assignment.maxScore }),
        // Moodle erases the feedback unless it is sent again.
        ...(result?.comment && { comment: result.comment }),
        "https://canvas.instructure.com/lti/submission": {
          new_submission: false,
          submitted_at: submittedAt(cell, assignment),
        },
      });
    } catch (error) {
      // Moodle answers 409 to a second score within one second.
      const mostTries = !(error instanceof PlatformError)
        ? 0
        : error.isThrottled
          ? THROTTLED_TRIES
          : Number(error.status === 409);
      if (tries >= mostTries) throw error;
      await sleep(backOff(1100, tries), undefined, { signal: stopping });
    }
  }
}

/** Throws if no other student's grade could go either. */
async function send(pass: Pass, cell: Sendable, result: Result | undefined): Promise<ScoreRecord> {
  const { wanted: score, record } = cell;
  try {
    await post(pass, cell, result);
    return { sent: score, excused: [], obstacle: null };
  } catch (error) {
    if (!(error instanceof PlatformError) || error instanceof NoToken || error.isThrottled)
      throw error;
    const state = error.status === null || error.status >= 500 ? "waiting" : "refused";
    const failures = record.obstacle?.failures ?? 0;
    const guess = {
      waiting: "It will be tried again. In Moodle, a grade that is locked fails like this.",
      refused: "They may not be a student there, or the assignment there may be unpublished.",
    }[state];
    const retryAt = Date.now() + backOff(FIRST_BACK_OFF_MS[state], failures);
    return {
      ...record,
      obstacle: {
        state,
        score,
        theirs: null,
        reason: `${error.message} ${guess}`,
        failures: failures + 1,
        retryAt,
      },
    };
  }
}

/** Compares a cell with what the platform has. Null if the grade is to be sent. */
function reconcile(
  { wanted, record }: Sendable,
  result: Result | undefined,
  maxScore: number,
): ScoreRecord | null {
  const given = result?.resultScore ?? null;
  const theirs =
    given === null
      ? null
      : Math.round((given / (result?.resultMaximum || 1)) * maxScore * 1000) / 1000;
  if (isSame(theirs, wanted)) return { sent: wanted, excused: [], obstacle: null };
  if ([record.sent, ...record.excused].some((ours) => isSame(theirs, ours))) return null;
  if (record.obstacle?.state === "kept" && isSame(theirs, record.obstacle.theirs)) return record;
  const reason = `It was ${theirs === null ? "cleared" : `set to ${theirs}`} at the course site.`;
  return {
    ...record,
    obstacle: { state: "held", score: wanted, theirs, reason, failures: 0, retryAt: null },
  };
}

async function sendAll(pass: Pass, cells: Sendable[]): Promise<void> {
  const { db, client, url, assignment, stopping } = pass;
  const results = new Map((await client.results(url)).map((result) => [result.userId, result]));
  const toSend: Sendable[] = [];
  const records = cells.map((cell) => {
    const settled = reconcile(cell, results.get(cell.subject), assignment.maxScore);
    // Noted before it is sent, so that after a crash our own grade is not taken for a teacher's.
    const record = settled ?? {
      ...cell.record,
      excused: [...new Set([...cell.record.excused, cell.wanted])],
    };
    if (settled === null) toSend.push({ ...cell, record });
    return [cell.row.member.id, record] as const;
  });
  await store.saveScoreRecords(db, assignment.name, records);

  const failuresOf = ({ record }: Cell): number => record.obstacle?.failures ?? 0;
  let silences = 0;
  for (const cell of toSend.sort((one, other) => failuresOf(one) - failuresOf(other))) {
    stopping.throwIfAborted();
    if (!(await store.findAssignment(db, assignment.name))?.publishedAt) return;
    const record = await send(pass, cell, results.get(cell.subject));
    await store.saveScoreRecords(db, assignment.name, [[cell.row.member.id, record]]);
    if (record.obstacle?.state !== "waiting") silences = 0;
    else if (++silences === MOST_SILENCES) throw new PlatformError(record.obstacle.reason);
  }
}

function needsSending(cell: Sendable): boolean {
  const { obstacle } = cell.record;
  return obstacle === null ? !isSettled(cell) : (obstacle.retryAt ?? Infinity) <= Date.now();
}

async function runPass(
  db: Database,
  { course, platform }: Linked,
  column: Column,
  stopping: AbortSignal,
): Promise<void> {
  const [assignment, cells] = await store.inSnapshot(db, async (trx) => {
    const found = await store.findAssignment(trx, column.assignment);
    return [
      found,
      found?.publishedAt ? await loadCells(trx, found, platform.issuer, column.sends_zeros) : [],
    ] as const;
  });
  // When staff ask, every grade is compared and every refusal is tried again.
  const isAsked = column.asked_at !== null;
  const due = cells
    .filter((cell): cell is Sendable => cell.subject !== undefined && cell.wanted !== undefined)
    .filter((cell) => (isAsked && cell.wanted !== null) || needsSending(cell));
  if (!assignment?.publishedAt || (due.length === 0 && !isAsked)) return;
  if (column.problem === GONE && !isAsked) throw new PlatformError(GONE);

  const client = new PlatformClient(db, platform);
  const url =
    column.url ??
    (await client.findOrMakeColumn(requireService(course.lineItemsUrl, "grade book"), assignment));
  await store.updateColumn(db, assignment.name, { url });
  try {
    await sendAll({ db, client, assignment, url, stopping }, due);
  } catch (error) {
    if (!(error instanceof PlatformError) || error.status !== 404) throw error;
    await store.deleteScoreRecords(db, assignment.name);
    await store.updateColumn(db, assignment.name, { url: null });
    if (!isAsked || column.url === null) throw new PlatformError(GONE);
    await runPass(db, { course, platform }, { ...column, url: null }, stopping);
  }
}

export function pushColumn(
  database: Database,
  assignment: string,
  stopping: AbortSignal,
): Promise<void> {
  return store.whilePushing(database, assignment, async () => {
    const [linked, column] = [
      await findLinked(database),
      await store.findColumn(database, assignment),
    ];
    if (linked === undefined || column === undefined) return;
    await store.updateColumn(database, assignment, {
      due_at: new Date(Date.now() + PASS_EVERY_MS),
    });
    try {
      await runPass(database, linked, column, stopping);
      await store.updateColumn(database, assignment, {
        problem: null,
        failures: 0,
        retry_at: null,
      });
    } catch (error) {
      if (!(error instanceof PlatformError || error instanceof Refusal)) throw error;
      const retry_at = new Date(Date.now() + backOff(FIRST_BACK_OFF_MS.waiting, column.failures));
      await store.updateColumn(database, assignment, {
        problem: error.message,
        failures: column.failures + 1,
        retry_at,
      });
    }
    await store.endPass(database, assignment, column.asked_at);
  });
}
