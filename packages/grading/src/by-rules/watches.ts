/**
 * A watch is a test that plays nothing, and judges the runs of the other tests. With one in the rubric,
 * a slip costs that test alone, and a crash costs more than unfairness. A manifest names it as a generator.
 */
import { STRAY_INDEX, isBackstop, isCutShort, type Run } from "#umix";
import { passed } from "../rules/findings.ts";
import type { Rulebook } from "./rulebook.ts";
import { fail, failAtLapse, pass, skip, type RuleOutcome, type Test } from "./run-tests.ts";
import { CRASHES } from "./terms.ts";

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

/** `outcomes` are those of the tests that played. A failed outcome has the test in which the fault showed. */
export function watchOutcome(
  rulebook: Rulebook,
  watch: string,
  test: Test,
  outcomes: readonly RuleOutcome[],
): RuleOutcome {
  const failure = firstFailure(rulebook, watch, test.name, outcomes);
  if (failure !== undefined) return failure;
  if (outcomes.some(passed)) return pass(test, null);
  return skip(test, "This test watches the others, and is skipped unless one of them passed.");
}
