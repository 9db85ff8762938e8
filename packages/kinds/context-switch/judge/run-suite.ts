/** Runs a suite's tests, in the two phases that keep the hidden ones hidden. */
import { keepsGrowing, type Outcome } from "#grading";
import { isBackstop, type Session } from "#umix";
import { describeDifference } from "./comparing/difference.ts";
import { switchesAlike } from "./comparing/fault.ts";
import { failed, passed, scriptTest, skip, whyHopeless } from "./comparing/comparison.ts";
import {
  runTests,
  runFirstTests,
  type NamedTest,
  type Comparison,
} from "./comparing/comparison.ts";
import { switchCountOf, type SuiteTest } from "./suite.ts";

export type SuiteComparison = Comparison<SuiteTest>;

const OPENING_CALLS = 50;

const isPublic = (test: SuiteTest): boolean => test.visibility === "public";

export function runPublicTests(
  session: Session,
  tests: readonly SuiteTest[],
): Promise<SuiteComparison[]> {
  return runFirstTests(session, tests.filter(isPublic));
}

/** The same test, cut off after its first calls. */
function openingOf(test: SuiteTest): SuiteTest {
  const { program } = test;
  if (
    program.kind !== "script" ||
    typeof program.script === "string" ||
    program.script.length <= OPENING_CALLS
  )
    return test;
  return { ...test, ...scriptTest(program.script.subarray(0, OPENING_CALLS)) };
}

/** Every call is an event, so up to here an opening and its test are the same run. */
function isLostInOpening({ fault }: SuiteComparison): boolean {
  return fault !== null && fault.kind !== "return-value" && fault.at < OPENING_CALLS;
}

/** A kernel that prints does not halt, and would take long to finish tests that it has already failed. */
async function runOpeningsFirst(
  session: Session,
  tests: readonly SuiteTest[],
): Promise<SuiteComparison[]> {
  const openings = await runTests(session, tests.map(openingOf));
  const decided = (comparison: SuiteComparison): boolean =>
    tests.includes(comparison.test) || isLostInOpening(comparison);
  const undecided = tests.filter((_, index) => openings[index] && !decided(openings[index]));
  return [...openings.filter(decided), ...(await runTests(session, undecided))];
}

/** A kernel too slow for all endurance runs within this many steps gets fewer, but at least one. */
const ENDURANCE_STEPS = 200_000_000;

/** Runs the long walk if the short one passed but changed the kernel's state, which may wear out. */
async function withLongWalk(
  session: Session,
  comparison: SuiteComparison,
): Promise<SuiteComparison> {
  const { test, actual } = comparison;
  if (!test.longWalk || !actual?.usage.stateChanged || !passed(comparison)) return comparison;
  const [result] = await runTests(session, [{ ...test, ...test.longWalk, longWalk: undefined }]);
  return result ?? comparison;
}

/** The first failure in the test's endurance runs, if the kernel needs them, or else `comparison`. */
async function withEndurance(
  session: Session,
  comparison: SuiteComparison,
): Promise<SuiteComparison> {
  const { test, actual } = comparison;
  // `longWalk` is still set if the short walk showed that no longer run is needed.
  if (!test.endurance || test.longWalk || !actual) return comparison;
  let steps = 0;
  for (const long of test.endurance()) {
    const [result] = await runTests(session, [{ ...test, ...long }]);
    // Data that grows has its deduction already, and where it meets a backstop is not repeatable.
    if (!result?.actual || (isBackstop(result.actual.halt) && keepsGrowing(actual.usage))) break;
    if (failed(result)) return { ...result, actual: { ...result.actual, usage: actual.usage } };
    steps += result.actual.usage.steps;
    if (steps + result.actual.usage.steps > ENDURANCE_STEPS) break;
  }
  return comparison;
}

/** Gives all comparisons, the public ones too, in the rubric's order. */
export async function runHiddenTests(
  session: Session,
  tests: readonly SuiteTest[],
  publicComparisons: readonly SuiteComparison[],
): Promise<SuiteComparison[]> {
  // The longest go last, so that running out of memory there costs no other test.
  const hidden = tests
    .filter((test) => !isPublic(test))
    .sort((a, b) => switchCountOf(a) - switchCountOf(b));
  const prints = publicComparisons.some(({ fault }) => fault?.kind === "output");
  const runAll = prints ? runOpeningsFirst : runTests<SuiteTest>;
  const hopeless = whyHopeless(publicComparisons);
  const comparisons =
    hopeless === null ? await runAll(session, hidden) : hidden.map((test) => skip(test, hopeless));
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
    return { ...common, status: "skipped", skippedBecause, difference: null, share: 0 };
  if (!failed(comparison)) return { ...common, status: "passed", difference: null, share: 1 };
  const share = switchesAlike(test.expected, comparison.actual) ? partialCredit : 0;
  return { ...common, status: "failed", difference: describeDifference(comparison), share };
}
