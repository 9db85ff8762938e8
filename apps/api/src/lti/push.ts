/**
 * Syncs an assignment's grades to its column in the grade book of the course site (Canvas or
 * Moodle, which LTI calls the platform). One sync, called a pass, sends each grade that differs
 * from what was last sent. Passes run one at a time under a lock, and compute the grades as they
 * run, so an old grade cannot overwrite a newer one.
 */
import * as store from "#store";
import type { LtiColumn, Database } from "#store";
import { Refusal } from "../refusal.ts";
import { isSameLineItem } from "./addresses.ts";
import { retryDelayMs } from "./back-off.ts";
import { PlatformError } from "./http.ts";
import { findCourseLink, requireService, type CourseLink } from "./course-link.ts";
import { PlatformClient, type LineItem } from "./platform-client.ts";
import { isUpToDate, loadCells } from "./push-state.ts";
import { sendScores, type SendableCell } from "./send-scores.ts";
import { PlatformColumn, findColumnMaximum } from "./platform-column.ts";

/**
 * A pass runs at least this often. It then finds grades that changed without an action by staff,
 * and resumes work that a crash interrupted.
 */
const PASS_EVERY_MS = 15_000;
const FIRST_BACK_OFF_MS = 1000;

const COLUMN_IS_GONE =
  "The assignment's column is gone from the course site, or the course there has ended. Send the grades again to create a new column.";

/**
 * The course site may have a duplicate column for the assignment (`spare_url`). It gets no grades,
 * so staff see a warning about it. Returns its URL, unless the site shows that it has been deleted.
 * In that case the stored URL is cleared, which ends the warning.
 */
async function checkDuplicateColumn(
  db: Database,
  { assignment, spare_url: spareUrl }: LtiColumn,
  listColumns: () => Promise<LineItem[] | undefined>,
): Promise<string | null> {
  if (spareUrl === null) return null;
  const columns = await listColumns();
  if (columns?.some(({ id }) => isSameLineItem(id, spareUrl)) ?? true) return spareUrl;
  await store.updateGradeBookColumn(db, assignment, { spare_url: null });
  return null;
}

/** A record's `obstacle` says why the last attempt to send the grade failed, and when to retry. */
function needsSending(cell: SendableCell): boolean {
  const { obstacle } = cell.record;
  return obstacle === null ? !isUpToDate(cell) : (obstacle.retryAt ?? Infinity) <= Date.now();
}

async function runPass(
  db: Database,
  { course, platform }: CourseLink,
  column: LtiColumn,
  shutdownSignal: AbortSignal,
): Promise<void> {
  const [assignment, cells] = await store.inSnapshot(db, async (trx) => {
    const found = await store.findAssignment(trx, column.assignment);
    return [
      found,
      found?.publishedAt ? await loadCells(trx, found, platform.issuer, column.sends_zeros) : [],
    ] as const;
  });
  // When staff have asked for this pass, every grade is compared with the platform's, and every
  // grade that the platform refused is sent again.
  const isManualSync = column.asked_at !== null;
  const cellsToSend = cells
    .filter(
      (cell): cell is SendableCell => cell.subject !== undefined && cell.targetScore !== undefined,
    )
    .filter((cell) => (isManualSync && cell.targetScore !== null) || needsSending(cell));
  if (!assignment?.publishedAt || (cellsToSend.length === 0 && !isManualSync)) return;
  if (column.problem === COLUMN_IS_GONE && !isManualSync) throw new PlatformError(COLUMN_IS_GONE);

  const client = new PlatformClient(db, platform, shutdownSignal);
  const url =
    column.url ??
    (await client.findOrMakeColumn(requireService(course.lineItemsUrl, "grade book"), assignment));
  await store.updateGradeBookColumn(db, assignment.name, { url });
  const spareUrl = await checkDuplicateColumn(db, column, () =>
    client.columns(course.lineItemsUrl),
  );
  const knownSubjects = new Set(cells.flatMap(({ subject }) => subject ?? []));
  const platformColumn = new PlatformColumn(client, url, {
    maxScore: assignment.maxScore,
    knownSubjects,
    columnMaximum: await findColumnMaximum(client, url, course.lineItemsUrl),
  });
  try {
    await sendScores(
      { db, client, column: platformColumn, assignment, url, shutdownSignal },
      cellsToSend,
    );
  } catch (error) {
    if (!(error instanceof PlatformError) || error.status !== 404) throw error;
    const replacement = { url: spareUrl, spare_url: null };
    await store.deleteScoreRecords(db, assignment.name);
    await store.updateGradeBookColumn(db, assignment.name, replacement);
    const canRetryWithOtherColumn = spareUrl !== null || (isManualSync && column.url !== null);
    if (!canRetryWithOtherColumn) throw new PlatformError(COLUMN_IS_GONE);
    await runPass(db, { course, platform }, { ...column, ...replacement }, shutdownSignal);
  }
}

export function pushColumn(
  database: Database,
  assignment: string,
  shutdownSignal: AbortSignal,
): Promise<void> {
  return store.tryWithGradeSyncLock(database, assignment, async () => {
    const linked = await findCourseLink(database);
    const column = await store.findGradeBookColumn(database, assignment);
    if (linked === undefined || column === undefined) return;
    await store.updateGradeBookColumn(database, assignment, {
      due_at: new Date(Date.now() + PASS_EVERY_MS),
    });
    try {
      await runPass(database, linked, column, shutdownSignal);
      await store.updateGradeBookColumn(database, assignment, {
        problem: null,
        failures: 0,
        retry_at: null,
      });
    } catch (error) {
      if (!(error instanceof PlatformError || error instanceof Refusal)) throw error;
      const retry_at = new Date(Date.now() + retryDelayMs(FIRST_BACK_OFF_MS, column.failures));
      await store.updateGradeBookColumn(database, assignment, {
        problem: error.message,
        failures: column.failures + 1,
        retry_at,
      });
    }
    await store.endPass(database, assignment, column.asked_at);
  });
}
