/**
 * Runs the student's file, before any edit is made to it, to learn where a failure may come from:
 * which lines it ran, and which statements produced the values that it used. A trial is one run
 * taken from a test, and a `Goal` holds the trials for one mistake (see trial.ts). The smallest
 * failure is the shrunk failing test.
 */
import { rawRecordingSchema } from "#protocol";
import {
  wasKilledBySandbox,
  isLimit,
  findStrayIndexRemark,
  type RunOptions,
  type Run,
  type Session,
} from "#umix";
import { UNLIMITED_LENGTH } from "../record.ts";
import { emptySlice, sliceOf, type Slice } from "./slice.ts";
import { updateCost, stepLimitFor, type Goal, type CostedTrial } from "./trial.ts";

export interface Clues {
  /**
   * Ochiai's suspiciousness score for each line that the smallest failure ran. It is null if the
   * failure could not be run with line coverage.
   */
  ochiai: Map<number, number> | null;
  slice: Slice;
  /** Whether the smallest failure used an index outside an array. */
  hasOutOfBoundsIndex: boolean;
}

/** Line coverage is measured for at most this many failing trials, and as many passing ones. */
const MAX_COVERAGE_TRIALS_PER_OUTCOME = 6;
/** Line coverage is not measured for a trial that costs more steps than this. */
const MAX_COVERAGE_TRIAL_COST = 60_000;
const MAX_RECORDED_ENTRIES = 3000;
/**
 * If a run is too long to record whole, the recording starts this many units of simulated time
 * (such as ticks) before the failure.
 */
const TIME_RECORDED_BEFORE_FAILURE = 40;

async function runOf(
  session: Session,
  trial: CostedTrial,
  options: RunOptions,
): Promise<Run | null> {
  const [run] = await session.run([
    { ...trial.request, maxSteps: stepLimitFor(trial), ...options },
  ]);
  return run?.status === "ran" && !wasKilledBySandbox(run.halt) ? run : null;
}

/** Ochiai's measure is 1 for a line that all failing runs reach, and no passing run does. */
async function ochiaiOf(
  session: Session,
  { trials }: Goal,
  lines: readonly number[],
): Promise<Clues["ochiai"]> {
  const affordable = trials.filter(
    ({ cost, requirement }) => cost <= MAX_COVERAGE_TRIAL_COST && requirement === "must-pass",
  );
  async function coverageOf(hasFailed: boolean): Promise<Set<number>[]> {
    const chosen = affordable.filter((trial) => trial.failedBeforeEdit === hasFailed);
    const coverage: Set<number>[] = [];
    for (const trial of chosen.slice(0, MAX_COVERAGE_TRIALS_PER_OUTCOME))
      coverage.push(new Set((await runOf(session, trial, { measuresCoverage: true }))?.lines?.run));
    return coverage;
  }
  const failing = [new Set(lines), ...(await coverageOf(true))];
  const passing = await coverageOf(false);
  return new Map(
    lines.map((line) => {
      const failed = failing.filter((run) => run.has(line)).length;
      const passed = passing.filter((run) => run.has(line)).length;
      return [line, failed / Math.sqrt(failing.length * (failed + passed))];
    }),
  );
}

async function sliceFrom(
  session: Session,
  trial: CostedTrial,
  run: Run,
  fileName: string,
): Promise<Slice> {
  // A run that reached a limit has no slice, because its end would not fit in a recording.
  if (isLimit(run.halt)) return emptySlice();
  for (const from of new Set([
    0,
    Math.max(0, (run.violation?.at ?? 0) - TIME_RECORDED_BEFORE_FAILURE),
  ])) {
    const record = { from, length: UNLIMITED_LENGTH, skip: 0, mostEntries: MAX_RECORDED_ENTRIES };
    const recorded = await runOf(session, trial, { record });
    if (recorded === null) break;
    const rawRecording = rawRecordingSchema.parse(recorded.tape);
    if (rawRecording.endedBy === "run") return sliceOf(rawRecording, fileName);
  }
  return emptySlice();
}

/**
 * Runs the smallest failure for its line coverage and its dynamic slice. This also updates that
 * failure's `cost`, which until now was that of the whole test.
 */
export async function gatherClues(session: Session, goal: Goal, fileName: string): Promise<Clues> {
  const [smallest] = goal.trials;
  const run = await runOf(session, smallest, { measuresCoverage: true });
  if (!run?.lines) return { ochiai: null, slice: emptySlice(), hasOutOfBoundsIndex: false };
  updateCost(smallest, run);
  return {
    ochiai: await ochiaiOf(session, goal, run.lines.run),
    slice: await sliceFrom(session, smallest, run, fileName),
    hasOutOfBoundsIndex: findStrayIndexRemark(run) !== undefined,
  };
}

/**
 * Returns how suspicious a line is, from 0 to about 3. It is 0 for a line that the smallest failure
 * did not run.
 */
export function suspicionOf({ ochiai, slice }: Clues, { diagnosis }: Goal, line: number): number {
  const measure = ochiai === null ? 1 : ochiai.get(line);
  if (measure === undefined) return 0;
  const distance = slice.distances.get(line);
  const bySlice = distance === undefined ? 1 : 1.2 + 0.5 / (1 + distance);
  const isNamed = [diagnosis, ...(diagnosis.suspects ?? [])].some((place) => place.line === line);
  return (0.2 + measure) * bySlice * (isNamed ? 1.4 : 1);
}

/**
 * Returns a weight, from 0.3 to 1.5, for an edit that inserts an assignment to the variable or
 * field `name`. It is higher the closer `name` is to the failure in the dynamic slice.
 */
export function suspicionOfVariable({ slice: { variableDistances } }: Clues, name: string): number {
  if (variableDistances.size === 0) return 1;
  const distance = variableDistances.get(name);
  return distance === undefined ? 0.3 : 0.8 + 0.7 / (1 + distance);
}
