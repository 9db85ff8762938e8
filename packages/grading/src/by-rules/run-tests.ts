/**
 * Runs tests in a sandbox session, and returns their outcomes. A lapse is any violation that a run
 * can continue after. Every lapse except unfair scheduling is minor, and is called a slip.
 */
import type { Difference } from "#protocol";
import { wasKilledBySandbox, isLimit, isSlip } from "#umix";
import type { Diagnostic, Halt, Program, Run, RunOptions, Session, Violation } from "#umix";
import type { RunOutcome, RunRequest } from "#umix";
import { SKIPPED_AFTER_RESOURCE_LIMIT, type Outcome } from "../judge.ts";
import { safeLine } from "../text.ts";
import { summaryOfSearch } from "./search-summary.ts";

export interface Test {
  name: string;
  program: Program;
  options: RunOptions;
}

export interface RuleOutcome extends Outcome {
  test: Test;
  violation: Violation | null;
  /** The compiler's errors, if the test is a program that does not compile. */
  errors: Diagnostic[];
}

/**
 * A test with more workloads than this does not measure the memory that the student's data takes.
 * Measuring walks all the data after each workload, which would be slow.
 */
const MAX_WORKLOADS_TO_MEASURE_MEMORY = 3;

export function workloadTest(
  name: string,
  workloads: readonly string[],
  options: RunOptions,
): Test {
  const measureStatics = workloads.length <= MAX_WORKLOADS_TO_MEASURE_MEMORY;
  return {
    name,
    program: { kind: "script", script: workloads.join("\n") },
    options: { measureStatics, ...options },
  };
}

/**
 * Returns the run's violation. A workload's run that was killed at the limit on CPU time or memory
 * has no violation of its own, so this creates one, with `at` 0 and an empty workload.
 */
function violationIn({ violation, halt }: Run, { program }: Test): Violation | null {
  if (!wasKilledBySandbox(halt) || program.kind === "file") return violation;
  const actual = `the system halts: ${halt.message}`;
  return {
    rule: "halts",
    expected: "the run continues without halting",
    actual,
    line: null,
    at: 0,
    workload: "",
    state: {},
  };
}

/** Converts a violation into the form that a report shows: what was expected, and what happened. */
export function differenceOf(
  { rule, at, expected, actual, line }: Violation,
  { halt }: Run,
): Difference {
  const kind = isLimit(halt) ? "limit" : rule === "halts" ? "panic" : "wrong-process";
  return {
    kind,
    rule,
    at,
    leadUp: [],
    expected: safeLine(expected),
    actual: safeLine(actual),
    line,
  };
}

function outcomeWith(test: Test, status: RuleOutcome["status"]): RuleOutcome {
  const fractionEarned = status === "passed" ? 1 : 0;
  const { name } = test;
  return {
    name,
    test,
    status,
    fractionEarned,
    difference: null,
    run: null,
    violation: null,
    errors: [],
  };
}

export function skip(test: Test, skippedBecause: string): RuleOutcome {
  return { ...outcomeWith(test, "skipped"), skippedBecause };
}

export function pass(test: Test, run: Run | null): RuleOutcome {
  const outcome = { ...outcomeWith(test, "passed"), run };
  const summary = run && summaryOfSearch(run);
  return run?.search && summary ? { ...outcome, search: { ...run.search, summary } } : outcome;
}

export function fail(test: Test, run: Run, violation: Violation): RuleOutcome {
  const difference = differenceOf(violation, run);
  return { ...outcomeWith(test, "failed"), run, violation, difference };
}

/**
 * Returns a failed outcome for a lapse. The outcome's test is changed to stop at the lapse when it
 * is run again, and its run is changed to look as if it had stopped there.
 */
export function failAtLapse(test: Test, run: Run, lapse: Violation): RuleOutcome {
  const stopping = { ...test, options: { ...test.options, fatalLapse: lapse.lapse } };
  // A harmless crash, such as one after the last thread has exited, also counts as a lapse. The
  // run really stopped there, so its halt is kept.
  const halt: Halt =
    lapse.rule === "halts"
      ? run.halt
      : { ...run.halt, cause: "broken-rule", message: lapse.actual };
  return fail(stopping, { ...run, halt, violation: lapse }, lapse);
}

function outcomeOf(test: Test, run: RunOutcome | undefined): RuleOutcome {
  if (run === undefined)
    throw new Error(`The sandbox returned no result for the test "${test.name}"`);
  if (run.status === "skipped") return skip(test, SKIPPED_AFTER_RESOURCE_LIMIT);
  if (run.status === "rejected")
    return { ...skip(test, "The program does not compile."), errors: run.errors };
  const violation = violationIn(run, test);
  // A slip does not fail this test. It fails only the rubric's separate test for that slip (see
  // watches.ts).
  if (violation === null || isSlip(violation)) return pass(test, run);
  if (violation.lapse === undefined) return fail(test, run, violation);
  return failAtLapse(test, run, violation);
}

export const requestOf = ({ program, options }: Test): RunRequest => ({ program, ...options });

/** Runs the tests in one batch, since each batch costs a round trip to the sandbox. */
export async function runTests(session: Session, tests: readonly Test[]): Promise<RuleOutcome[]> {
  if (tests.length === 0) return [];
  const runs = await session.run(tests.map(requestOf));
  return tests.map((test, index) => outcomeOf(test, runs[index]));
}

export async function runTest(session: Session, test: Test): Promise<RuleOutcome> {
  const [run] = await session.run([requestOf(test)]);
  return outcomeOf(test, run);
}
