/**
 * Runs a suite's tests in two phases: first the public tests, and then the hidden ones. A script is
 * a list of system calls, and a walk is a random script. Endurance runs are very long scripts for a
 * kernel whose state keeps changing (see generators/endurance.ts).
 */
import { hasUnboundedMemoryGrowth, type Outcome } from "#grading";
import { wasKilledBySandbox, type Session } from "#umix";
import { describeDifference } from "./comparing/difference.ts";
import { haveSameSwitchOrder } from "./comparing/first-difference.ts";
import {
  failed,
  passed,
  scriptTest,
  skip,
  reasonToSkipHiddenTests,
} from "./comparing/comparison.ts";
import {
  runTest,
  runTests,
  runTestsUnlessLoadFails,
  type NamedTest,
  type Comparison,
} from "./comparing/comparison.ts";
import { switchCountOf, type SuiteTest } from "./suite.ts";

export type SuiteComparison = Comparison<SuiteTest>;

const PREFIX_CALLS = 50;

const isPublic = (test: SuiteTest): boolean => test.visibility === "public";

export function runPublicTests(
  session: Session,
  tests: readonly SuiteTest[],
): Promise<SuiteComparison[]> {
  return runTestsUnlessLoadFails(session, tests.filter(isPublic));
}

/** Returns the test's prefix, which is its script cut off after PREFIX_CALLS calls. */
function prefixOf(test: SuiteTest): SuiteTest {
  const { program } = test;
  if (
    program.kind !== "script" ||
    typeof program.script === "string" ||
    program.script.length <= PREFIX_CALLS
  )
    return test;
  return { ...test, ...scriptTest(program.script.subarray(0, PREFIX_CALLS)) };
}

/**
 * Returns whether the prefix already shows that the full test earns nothing. Each call adds at
 * least one event, so the prefix's run and the full test's run have the same first PREFIX_CALLS
 * events. A wrong return value decides nothing, because it can still earn partial credit.
 */
function failsInPrefix({ fault }: SuiteComparison): boolean {
  return fault !== null && fault.kind !== "return-value" && fault.at < PREFIX_CALLS;
}

/**
 * Runs each test's prefix, and then only the full tests that are still undecided. This is for a
 * kernel that prints. Its output makes every test fail early, but does not halt the run, so running
 * each test to its end would be slow.
 */
async function runPrefixesFirst(
  session: Session,
  tests: readonly SuiteTest[],
): Promise<SuiteComparison[]> {
  const prefixes = await runTests(session, tests.map(prefixOf));
  const decided = (comparison: SuiteComparison): boolean =>
    tests.includes(comparison.test) || failsInPrefix(comparison);
  const undecided = tests.filter((_, index) => prefixes[index] && !decided(prefixes[index]));
  return [...prefixes.filter(decided), ...(await runTests(session, undecided))];
}

/**
 * The budget of steps for all endurance runs of one test. The first run is always made. Each later
 * run is made only if as many steps are left as the previous run took.
 */
const ENDURANCE_STEPS = 200_000_000;

/**
 * A test with a `longWalk` first runs a short script, whose result is `comparison`. If that script
 * passed but changed the kernel's state, this function runs the full-length walk and returns its
 * result instead. See generators/endurance.ts.
 */
async function withLongWalk(
  session: Session,
  comparison: SuiteComparison,
): Promise<SuiteComparison> {
  const { test, actual } = comparison;
  if (!test.longWalk || !actual?.usage.stateChanged || !passed(comparison)) return comparison;
  return runTest(session, { ...test, ...test.longWalk, longWalk: undefined });
}

/**
 * Makes the test's endurance runs, unless the test's short script left the kernel's state
 * unchanged. Returns the first run that fails, or else `comparison`.
 */
async function withEndurance(
  session: Session,
  comparison: SuiteComparison,
): Promise<SuiteComparison> {
  const { test, actual } = comparison;
  // withLongWalk clears `longWalk` when it runs the full-length walk. If `longWalk` is still set,
  // the kernel's state did not change.
  if (!test.endurance || test.longWalk || !actual) return comparison;
  let steps = 0;
  for (const enduranceTest of test.endurance()) {
    const result = await runTest(session, { ...test, ...enduranceTest });
    // A kernel whose data keeps growing already loses points for that. The point at which the data
    // hits the limit on memory or CPU time varies from run to run, so that must not fail the test.
    if (
      !result.actual ||
      (wasKilledBySandbox(result.actual.halt) && hasUnboundedMemoryGrowth(actual.usage))
    )
      break;
    if (failed(result)) return { ...result, actual: { ...result.actual, usage: actual.usage } };
    steps += result.actual.usage.steps;
    if (steps + result.actual.usage.steps > ENDURANCE_STEPS) break;
  }
  return comparison;
}

/**
 * Runs the hidden tests. Returns the comparisons of all tests, including the public ones, in the
 * rubric's order.
 */
export async function runHiddenTests(
  session: Session,
  tests: readonly SuiteTest[],
  publicComparisons: readonly SuiteComparison[],
): Promise<SuiteComparison[]> {
  // The longest tests run last. If a test runs out of memory, all later tests are skipped, and this
  // order keeps their number small.
  const hidden = tests
    .filter((test) => !isPublic(test))
    .sort((a, b) => switchCountOf(a) - switchCountOf(b));
  const prints = publicComparisons.some(({ fault }) => fault?.kind === "output");
  const runAll = prints ? runPrefixesFirst : runTests<SuiteTest>;
  const skipReason = reasonToSkipHiddenTests(publicComparisons);
  const comparisons =
    skipReason === null
      ? await runAll(session, hidden)
      : hidden.map((test) => skip(test, skipReason));
  for (const [index, comparison] of comparisons.entries())
    comparisons[index] = await withLongWalk(session, comparison);
  if ([...publicComparisons, ...comparisons].every(passed)) {
    for (const [index, comparison] of comparisons.entries())
      comparisons[index] = await withEndurance(session, comparison);
  }
  const order = ({ test }: SuiteComparison): number =>
    tests.findIndex(({ name }) => name === test.name);
  return [...publicComparisons, ...comparisons].sort((a, b) => order(a) - order(b));
}

export interface SwitchOutcome extends Outcome {
  comparison: Comparison;
}

export function outcomeOf(comparison: Comparison<NamedTest>, partialCredit: number): SwitchOutcome {
  const { test, actual: run, skippedBecause } = comparison;
  const common = { name: test.name, run, comparison };
  if (run === null)
    return { ...common, status: "skipped", skippedBecause, difference: null, fractionEarned: 0 };
  if (!failed(comparison))
    return { ...common, status: "passed", difference: null, fractionEarned: 1 };
  const fractionEarned = haveSameSwitchOrder(test.expected, comparison.actual) ? partialCredit : 0;
  return {
    ...common,
    status: "failed",
    difference: describeDifference(comparison),
    fractionEarned,
  };
}
