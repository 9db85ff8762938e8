import { UNLIMITED_LENGTH, recordUpTo, withRecorder, type RecordingInputs } from "#grading";
import type { Runner } from "#umix";
import type { KindAndKit, RecordJobResult, RecordJob } from "../jobs.ts";
import { judgeAndTermsOf } from "./assignment.ts";

/** The maximum number of statements and events in one recording. */
const MAX_ENTRIES = 4000;

/**
 * Converts the inputs of a recording into a job. Their judge contains functions, so `postMessage`
 * cannot send it to the page. The job names the assignment instead.
 */
export function recordJobOf(
  assignment: KindAndKit,
  { terms, kernel, program, settings, allowBuiltin }: Omit<RecordingInputs, "judge">,
  failsAt: number | null,
): RecordJob {
  return { assignment, terms, kernel, program, settings, allowBuiltin, failsAt };
}

/**
 * Records a window (an interval) of the run: the one that begins at `job.start` or, if that is
 * absent, the one that leads up to the failure.
 */
export async function record(runner: Runner, job: RecordJob): Promise<RecordJobResult> {
  const { judge } = judgeAndTermsOf(job.assignment);
  const recorded = await withRecorder(runner, { ...job, judge }, (recordWindow) =>
    job.start === undefined
      ? recordUpTo(recordWindow, job.failsAt, MAX_ENTRIES)
      : recordWindow({ ...job.start, length: UNLIMITED_LENGTH, mostEntries: MAX_ENTRIES }),
  );
  if (recorded.status === "rejected") return recorded;
  return { status: "recorded", recording: recorded.recording };
}
