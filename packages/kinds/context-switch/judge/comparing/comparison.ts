/**
 * Runs tests under a student's kernel, and compares each run with the expected run, which is made
 * with Umix's built-in context switch.
 */
import { SKIPPED_AFTER_RESOURCE_LIMIT } from "#grading";
import { isLimit, traceLength } from "#umix";
import type { Program, Run, RunOptions, RunOutcome, Runner } from "#umix";
import type { Session, SourceFile } from "#umix";
import { kind } from "../../kind.ts";
import type { SwitchScript } from "../../system/script.ts";
import { firstDifferenceOf, type FirstDifference } from "./first-difference.ts";
import { expectedRunOf } from "./scripts.ts";

/** A program, with its run under Umix's built-in context switch. */
export interface SwitchTest {
  program: Program;
  expected: Run;
  options?: RunOptions;
  /**
   * This is set if the test is a script, which replays only the system calls of a program.
   * `original.expected` is that program's run, and `original.at` maps the index of an event in the
   * script's trace to its index in that run.
   */
  original?: { expected: Run; at: (index: number) => number };
}

export type NamedTest = SwitchTest & { name: string };

export interface Comparison<Given extends SwitchTest = SwitchTest> {
  test: Given;
  /** The run under the student's kernel, or null if the test was skipped. */
  actual: Run | null;
  skippedBecause?: string;
  /** The first difference from the expected run. It is null if the test passed or was skipped. */
  fault: FirstDifference | null;
}

export type FailedComparison<Base extends Comparison = Comparison> = Base & {
  actual: Run;
  fault: FirstDifference;
};

export function scriptTest(script: SwitchScript, options?: RunOptions): SwitchTest {
  return { program: { kind: "script", script }, expected: expectedRunOf(script), options };
}

export function passed(comparison: Comparison): boolean {
  return comparison.actual !== null && comparison.fault === null;
}

export function failed<Base extends Comparison>(
  comparison: Base,
): comparison is FailedComparison<Base> {
  return comparison.actual !== null && comparison.fault !== null;
}

export function skip<Given extends SwitchTest>(
  test: Given,
  skippedBecause: string,
): Comparison<Given> {
  return { test, actual: null, skippedBecause, fault: null };
}

export async function runWithBuiltinSwitch(
  runner: Runner,
  files: readonly SourceFile[],
): Promise<RunOutcome[]> {
  const result = await runner.withSession(
    { kind: kind.name, kernel: null, allowBuiltin: true },
    (session) => session.run(files.map((file) => ({ program: { kind: "file", file } }))),
  );
  if (result.status === "rejected") throw new Error("The built-in switch was rejected");
  return result.value;
}

/** Runs the tests in one batch, because each batch costs a round trip to the sandbox. */
export async function runTests<Given extends SwitchTest>(
  session: Session,
  tests: readonly Given[],
): Promise<Comparison<Given>[]> {
  if (tests.length === 0) return [];
  const outcomes = await session.run(
    tests.map(({ program, options }) => ({ program, ...options })),
  );
  return tests.map((test, index) => {
    const outcome = outcomes[index];
    if (outcome?.status === "skipped") return skip(test, SKIPPED_AFTER_RESOURCE_LIMIT);
    if (outcome?.status !== "ran") throw new Error("A program that ran before could not be run");
    return { test, actual: outcome, fault: firstDifferenceOf(test.expected, outcome) };
  });
}

export async function runTest<Given extends SwitchTest>(
  session: Session,
  test: Given,
): Promise<Comparison<Given>> {
  const [comparison] = await runTests(session, [test]);
  if (comparison === undefined) throw new Error("A test was run and has no comparison");
  return comparison;
}

const SKIPPED_AFTER_FAILED_LOAD =
  "This test was skipped. Your kernel halted before any process ran, and would do so in every test.";

function haltedWhileLoading({ actual }: Comparison): boolean {
  return actual !== null && traceLength(actual.trace) === 0;
}

/**
 * Runs the first test alone, and skips the rest if the kernel halted while loading. Such a kernel
 * would fail every test in the same way, and slowly.
 */
export async function runTestsUnlessLoadFails<Given extends SwitchTest>(
  session: Session,
  tests: readonly Given[],
): Promise<Comparison<Given>[]> {
  const first = await runTests(session, tests.slice(0, 1));
  const rest = tests.slice(1);
  if (first.some(haltedWhileLoading))
    return [...first, ...rest.map((test) => skip(test, SKIPPED_AFTER_FAILED_LOAD))];
  return [...first, ...(await runTests(session, rest))];
}

/** Returns the reason to skip the hidden tests after these public results, or null to run them. */
export function reasonToSkipHiddenTests(comparisons: readonly Comparison[]): string | null {
  if (comparisons.some(haltedWhileLoading)) return SKIPPED_AFTER_FAILED_LOAD;
  const reachedLimit = ({ actual }: Comparison): boolean => actual === null || isLimit(actual.halt);
  if (comparisons.length === 0 || !comparisons.every(reachedLimit)) return null;
  return "The hidden tests are skipped, because the kernel reached a limit in every public test, such as the limit on steps or time. Fix the public tests first.";
}
