/**
 * A watch is a test that plays nothing, and judges the runs of the other tests. With one in the rubric,
 * a slip costs that test alone, and a crash costs more than unfairness. A manifest names it as a generator.
 */
import { STRAY_INDEX, isBackstop, isCutShort, type Run } from "#umix";
import { passed } from "../rules/findings.ts";
import type { Rulebook } from "./rulebook.ts";
import { fail, failAtLapse, pass, skip, type RuleOutcome, type Test } from "./run-tests.ts";
import { CRASHES } from "./terms.ts";

interface Watch extends Test {
  /** What it looks for. */
  watch: string;
  points: number;
}

export function watchesOf({ slips = [] }: Rulebook): string[] {
  return [STRAY_INDEX, ...slips, CRASHES];
}

/** A file that is only slow or large has not crashed, though its run is stopped. */
function hasCrashed({ crashRules = [] }: Rulebook, run: Run): boolean {
  if (!isCutShort(run) || isBackstop(run.halt) || run.halt.cause === "run-step-limit") return false;
  return ["halts", ...crashRules].some((rule) => rule === run.violation?.rule);
}

function firstFailure(
  rulebook: Rulebook,
  watch: string,
  name: string,
  outcomes: readonly RuleOutcome[],
): RuleOutcome | undefined {
  for (const { test, run, violation } of outcomes) {
    if (run === null) continue;
    if (watch === CRASHES && violation !== null && hasCrashed(rulebook, run))
      return fail({ ...test, name }, run, violation);
    const slip = run.lapses.find(({ lapse }) => lapse === watch);
    if (slip !== undefined) return failAtLapse({ ...test, name }, run, slip);
  }
  return undefined;
}

/**
 * `outcomes` are those of the tests that played, and a failed outcome has the test in which the fault
 * showed. `earned` is the points of those that passed. A file that does next to nothing makes no slips
 * either, so it does not pass by that. The test of stray indexes was released without this condition.
 */
export function watchOutcome(
  rulebook: Rulebook,
  test: Watch,
  outcomes: readonly RuleOutcome[],
  earned: number,
): RuleOutcome {
  const failure = firstFailure(rulebook, test.watch, test.name, outcomes);
  if (failure !== undefined) return failure;
  const hasShownEnough = test.watch === STRAY_INDEX || earned >= test.points;
  if (hasShownEnough && outcomes.some(passed)) return pass(test, null);
  return skip(test, "A test that watches the others is skipped when too few of them have passed.");
}

/** A student's own tests have no rubric, so a slip that shows in them fails a test that is added for it. */
export function slipOutcomes(rulebook: Rulebook, outcomes: readonly RuleOutcome[]): RuleOutcome[] {
  const { slips = [] } = rulebook;
  return slips.flatMap(
    (slip) => firstFailure(rulebook, slip, `in every run: ${slip}`, outcomes) ?? [],
  );
}
