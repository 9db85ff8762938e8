/**
 * A watch is a test that runs nothing itself, and fails if another test's run had a certain slip,
 * or crashed. A slip is a small mistake that a run can continue after, and it costs only the points
 * of its watch. (A run's `lapses` list its slips, and also any unfair scheduling.) A crash fails
 * both its own test and the watch for crashes, so it costs more points than a lesser failure. A
 * manifest asks for a watch by naming it in a test's `generator` field.
 */
import { STRAY_INDEX, wasKilledBySandbox, hasFatalViolation, type Run } from "#umix";
import { passed } from "../rules/findings.ts";
import type { Rulebook } from "./rulebook.ts";
import { fail, failAtLapse, pass, skip, type RuleOutcome, type Test } from "./run-tests.ts";
import { CRASHES } from "./terms.ts";

interface Watch extends Test {
  /** What fails the watch: the name of a slip, or "crashes". */
  watch: string;
  points: number;
}

export function watchesOf({ slips = [] }: Rulebook): string[] {
  return [STRAY_INDEX, ...slips, CRASHES];
}

/**
 * Returns whether the run crashed. A run that was stopped for using too much time or memory does
 * not count.
 */
function hasCrashed({ crashRules = [] }: Rulebook, run: Run): boolean {
  if (
    !hasFatalViolation(run) ||
    wasKilledBySandbox(run.halt) ||
    run.halt.cause === "run-step-limit"
  )
    return false;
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
 * Judges one watch. `outcomes` are those of the tests that ran workloads, and `earned` is the
 * points of those that passed. If the watch fails, its outcome holds the test in which the fault
 * happened. A file that does almost nothing makes no slips, so a watch that finds no fault passes
 * only if `earned` is at least the watch's own points, and is otherwise skipped. The watch for
 * indexes outside an array is exempt, so that it scores as it did in an earlier release of this
 * software, which had no such condition.
 */
export function watchOutcome(
  rulebook: Rulebook,
  test: Watch,
  outcomes: readonly RuleOutcome[],
  earned: number,
): RuleOutcome {
  const failure = firstFailure(rulebook, test.watch, test.name, outcomes);
  if (failure !== undefined) return failure;
  const hasEarnedEnoughPoints = test.watch === STRAY_INDEX || earned >= test.points;
  if (hasEarnedEnoughPoints && outcomes.some(passed)) return pass(test, null);
  return skip(
    test,
    "This test looks for one kind of mistake in the other tests' runs. It is scored only when more of those tests pass.",
  );
}

/**
 * Returns a failed outcome for each sort of slip in the student's own tests. These stand in for
 * watches, which only a rubric has.
 */
export function slipOutcomes(rulebook: Rulebook, outcomes: readonly RuleOutcome[]): RuleOutcome[] {
  const { slips = [] } = rulebook;
  return slips.flatMap(
    (slip) => firstFailure(rulebook, slip, `check of all runs: ${slip}`, outcomes) ?? [],
  );
}
