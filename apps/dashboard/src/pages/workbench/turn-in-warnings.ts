/**
 * The warnings that a student sees before turning in a file. The `turninprogram` commands give the
 * same ones.
 */
import type { BrowserEngine } from "#browser";
import { findWrongAssignmentError } from "#kinds";
import { api } from "../../server/api.ts";
import { zeroScoreCheckJob } from "../../workbench/engine/jobs.ts";
import type { Folder } from "../../workbench/files/folder.ts";

/**
 * The time limits of the two checks before a turn-in: whether the file would score zero, and what
 * lateness would cost. A check that takes longer is skipped, because the deadline may be seconds
 * away.
 */
const ZERO_CHECK_TIMEOUT_MS = 8000;
const LATE_CHECK_TIMEOUT_MS = 2000;

/**
 * Returns why the solution would score zero. Returns null if it would not, or if the check could
 * not be done.
 */
export async function reasonForZero(engine: BrowserEngine, folder: Folder): Promise<string | null> {
  const { assignment, solution } = folder;
  const explain = (reason: string): string =>
    `As it stands, ${solution.name} would score zero. ${reason}`;
  if (solution.text.trim() === "") return explain("It is empty.");
  const misplaced = findWrongAssignmentError(solution, assignment.kind);
  if (misplaced !== null) return explain(misplaced.message);
  const signal = AbortSignal.timeout(ZERO_CHECK_TIMEOUT_MS);
  const result = await engine.test(zeroScoreCheckJob(folder), { signal }).catch(() => null);
  const finding = result?.findings.find(({ consequence }) => consequence === "zero");
  if (finding === undefined) return null;
  return explain(
    finding.line === null ? finding.message : `Line ${finding.line}: ${finding.message}`,
  );
}

/**
 * Returns a sentence that states the late days or penalty for turning in now. Returns null if the
 * turn-in would be on time, or if the request fails.
 */
export async function fetchLateWarning(
  { assignment }: Folder,
  login: string,
): Promise<string | null> {
  const params = { assignment: assignment.name, login };
  const signal = AbortSignal.timeout(LATE_CHECK_TIMEOUT_MS);
  const studentStatus = await api.getStanding({ params, signal }).catch(() => null);
  return studentStatus?.lateCost ?? null;
}
