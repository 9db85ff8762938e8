/**
 * The evidence from which the checks for one kind of assignment identify the mistake in a student's
 * file.
 */
import { rawRecordingSchema, type RawRecording } from "#protocol";
import { wasKilledBySandbox, printWorkload } from "#umix";
import type { Grammar, KernelFacts, Run, RunOptions, Session, Violation } from "#umix";
import { UNLIMITED_LENGTH } from "../record.ts";
import { runTest, workloadTest, type Test } from "./run-tests.ts";

/** A workload, as text or as parsed operations. */
export type Workload<Operation> = string | readonly Operation[];

/**
 * The result of a probe, which runs an extra workload on the student's file. It is skipped if the
 * file has used up its time or its memory.
 */
export type ProbeResult<KindViolation extends Violation> =
  | { status: "passed"; run: Run; violation: null }
  | { status: "failed"; run: Run; violation: KindViolation }
  | { status: "skipped"; run: null; violation: null };

/** Runs the student's file again, under the options of the test that failed. */
export interface Prober<Operation, KindViolation extends Violation> {
  /** The `settings` of `options` are added to the test's own. */
  probe(workload: Workload<Operation>, options?: RunOptions): Promise<ProbeResult<KindViolation>>;
  /** Returns whether every workload ran without a violation. A skipped one counts as not passed. */
  passes(...workloads: Workload<Operation>[]): Promise<boolean>;
  /**
   * Runs the workload, and records each statement of the student's code from the time `from` on, up
   * to a maximum number. It returns the raw recording, or null if the run reached the limit on CPU
   * time or memory. The first call compiles the file again, so it costs far more than a probe.
   */
  record(workload: Workload<Operation>, from?: number): Promise<RawRecording | null>;
}

/** A violation, with the workload that caused it and the run in which it happened. */
export interface FailingRun<Operation, KindViolation extends Violation> {
  violation: KindViolation;
  operations: Operation[];
  /** This run was made with its kernel events recorded. */
  run: Run;
}

export interface Evidence<Operation, KindViolation extends Violation>
  extends FailingRun<Operation, KindViolation>, Prober<Operation, KindViolation> {
  source: string;
  facts: KernelFacts;
}

/** A check for one mistake, or for a few that are alike. It returns null unless it confirms one. */
export type Check<TEvidence, TResult> = (
  evidence: TEvidence,
) => TResult | null | Promise<TResult | null>;

/**
 * Returns the result of the first check that confirms a mistake. List the check for a cause before
 * the checks for its symptoms.
 */
export async function firstConfirmed<TEvidence, TResult>(
  checks: readonly Check<TEvidence, TResult>[],
  evidence: TEvidence,
): Promise<TResult | null> {
  for (const check of checks) {
    const found = await check(evidence);
    if (found !== null) return found;
  }
  return null;
}

const MAX_RECORDED_ENTRIES = 20_000;

/** Makes a test of one workload, with the options of the test `baseTest`. */
export function testWithOptionsOf(
  baseTest: Test,
  workload: string,
  options: RunOptions = {},
): Test {
  return workloadTest(baseTest.name, [workload], {
    ...baseTest.options,
    measureStatics: false,
    ...options,
    settings: { ...baseTest.options.settings, ...options.settings },
  });
}

export function proberOf(
  grammar: Grammar<unknown>,
  session: Session,
  failed: Test,
): Prober<unknown, Violation> {
  async function probe(
    workload: Workload<unknown>,
    options: RunOptions = {},
  ): Promise<ProbeResult<Violation>> {
    const workloadText = typeof workload === "string" ? workload : printWorkload(grammar, workload);
    const { run, violation } = await runTest(
      session,
      testWithOptionsOf(failed, workloadText, options),
    );
    if (run === null || wasKilledBySandbox(run.halt))
      return { status: "skipped", run: null, violation: null };
    return violation === null
      ? { status: "passed", run, violation }
      : { status: "failed", run, violation };
  }

  async function passes(...workloads: Workload<unknown>[]): Promise<boolean> {
    for (const workload of workloads) if ((await probe(workload)).status !== "passed") return false;
    return true;
  }

  async function record(
    workload: Workload<unknown>,
    from: number = 0,
  ): Promise<RawRecording | null> {
    const window = { from, length: UNLIMITED_LENGTH, skip: 0, mostEntries: MAX_RECORDED_ENTRIES };
    const { run } = await probe(workload, { record: window });
    return run && rawRecordingSchema.parse(run.tape);
  }

  return { probe, passes, record };
}
