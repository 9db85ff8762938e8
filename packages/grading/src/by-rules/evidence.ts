/**
 * The evidence from which the checks for one kind of assignment identify the mistake in a student's
 * file.
 */
import { tapeSchema, type Tape } from "#protocol";
import { isBackstop, printWorkload } from "#umix";
import type { Grammar, KernelFacts, Run, RunOptions, Session, Violation } from "#umix";
import { TO_THE_END } from "../record.ts";
import { runTest, workloadTest, type Test } from "./run-tests.ts";

/** A workload, as text or as parsed operations. */
export type Workload<Operation> = string | readonly Operation[];

/**
 * The result of a probe, which runs an extra workload on the student's file. It is skipped if the
 * file has used up its time or its memory.
 */
export type ProbeResult<Broken extends Violation> =
  | { status: "passed"; run: Run; violation: null }
  | { status: "failed"; run: Run; violation: Broken }
  | { status: "skipped"; run: null; violation: null };

/** Runs the student's file again, under the options of the test that failed. */
export interface Prober<Operation, Broken extends Violation> {
  /** The `settings` of `options` are added to the test's own. */
  probe(workload: Workload<Operation>, options?: RunOptions): Promise<ProbeResult<Broken>>;
  /** Returns whether every workload ran without a violation. A skipped one counts as not passed. */
  passes(...workloads: Workload<Operation>[]): Promise<boolean>;
  /**
   * Runs the workload, and records each statement of the student's code from the time `from` on, up
   * to a maximum number. It returns the raw recording, or null if the run reached the limit on CPU
   * time or memory. The first call compiles the file again, so it costs far more than a probe.
   */
  record(workload: Workload<Operation>, from?: number): Promise<Tape | null>;
}

/** A violation, with the workload that caused it and the run in which it happened. */
export interface Sighting<Operation, Broken extends Violation> {
  violation: Broken;
  operations: Operation[];
  /** This run was made with its kernel events recorded. */
  run: Run;
}

export interface Evidence<Operation, Broken extends Violation>
  extends Sighting<Operation, Broken>, Prober<Operation, Broken> {
  source: string;
  facts: KernelFacts;
}

/** A check for one mistake, or for a few that are alike. It returns null unless it confirms one. */
export type Check<Seen, Found> = (evidence: Seen) => Found | null | Promise<Found | null>;

/**
 * Returns the result of the first check that confirms a mistake. List the check for a cause before
 * the checks for its symptoms.
 */
export async function firstConfirmed<Seen, Found>(
  checks: readonly Check<Seen, Found>[],
  evidence: Seen,
): Promise<Found | null> {
  for (const check of checks) {
    const found = await check(evidence);
    if (found !== null) return found;
  }
  return null;
}

const MOST_ENTRIES = 20_000;

/** Makes a test of one workload, with the options of the test `baseTest`. */
export function testWithOptionsOf(like: Test, workload: string, options: RunOptions = {}): Test {
  return workloadTest(like.name, [workload], {
    ...like.options,
    measureStatics: false,
    ...options,
    settings: { ...like.options.settings, ...options.settings },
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
    const words = typeof workload === "string" ? workload : printWorkload(grammar, workload);
    const { run, violation } = await runTest(session, testWithOptionsOf(failed, words, options));
    if (run === null || isBackstop(run.halt))
      return { status: "skipped", run: null, violation: null };
    return violation === null
      ? { status: "passed", run, violation }
      : { status: "failed", run, violation };
  }

  async function passes(...workloads: Workload<unknown>[]): Promise<boolean> {
    for (const workload of workloads) if ((await probe(workload)).status !== "passed") return false;
    return true;
  }

  async function record(workload: Workload<unknown>, from: number = 0): Promise<Tape | null> {
    const window = { from, length: TO_THE_END, skip: 0, mostEntries: MOST_ENTRIES };
    const { run } = await probe(workload, { record: window });
    return run && tapeSchema.parse(run.tape);
  }

  return { probe, passes, record };
}
