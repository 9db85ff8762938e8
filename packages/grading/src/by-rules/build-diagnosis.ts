/**
 * Builds the diagnosis of a failure. If no specific mistake was recognised, the diagnosis's hint
 * says that the grader is not sure.
 */
import type { Diagnosis } from "#protocol";
import { STRAY_INDEX, linesOf, parseWorkload, findStrayIndexRemark } from "#umix";
import { passed, runsOf } from "../rules/findings.ts";
import { safeLine } from "../text.ts";
import { COMMON_MISTAKES } from "./common-mistakes.ts";
import { FAILURE_SEVERITY, severityOfFailure, type TestFailure } from "./failure.ts";
import type { Recognition, Rulebook } from "./rulebook.ts";
import type { RuleOutcome } from "./run-tests.ts";

/** The diagnosis of one failure, with what is needed to merge it with others. */
export interface MergeableDiagnosis {
  diagnosis: Diagnosis;
  isUnsure: boolean;
  /**
   * The line of an out-of-bounds index that is part of this failure, or null. That index is not
   * reported as a separate mistake.
   */
  outOfBoundsLine: number | null;
}

const NOT_SURE = "The grader is not sure what sort of mistake lies behind this.";

/**
 * Returns the outcomes of the tests that passed, and that would be in the failure's group (such as
 * the same scheduling policy).
 */
function passedInSameGroup(
  rulebook: Rulebook,
  { operations, violation: { rule } }: TestFailure,
  outcomes: readonly RuleOutcome[],
): RuleOutcome[] {
  const group = rulebook.groupOf?.(operations, rule);
  return outcomes.filter(passed).filter(({ test: { program }, run }) => {
    if (run === null || program.kind === "file") return false;
    const [workload = ""] = linesOf(String(program.script));
    return rulebook.groupOf?.(parseWorkload(rulebook.grammar, workload), rule) === group;
  });
}

interface OutOfBoundsAccess {
  line: number;
  message: string;
  /** Whether some tests of the failure's group pass. None of those has this out-of-bounds index. */
  doSimilarTestsPass: boolean;
}

/**
 * Returns the out-of-bounds index in the shrunk failing run, if it may have contributed to the
 * failure. An index on a line where a passing test also goes out of bounds is probably harmless,
 * and is ignored. If no test passes, there is nothing to compare with, and only an index in the
 * failing call is returned.
 */
function contributingOutOfBoundsAccess(
  rulebook: Rulebook,
  smallest: TestFailure,
  outcomes: readonly RuleOutcome[],
): OutOfBoundsAccess | null {
  const { run, violation } = smallest;
  const access = run.lapses.find(({ lapse }) => lapse === STRAY_INDEX);
  if (access === undefined || access.line === null) return null;
  const passes = runsOf(outcomes.filter(passed));
  if (passes.some((one) => findStrayIndexRemark(one)?.position?.line === access.line)) return null;
  const isInFailingCall = access.at > 0 && access.at === violation.at;
  if (passes.length === 0 && !isInFailingCall) return null;
  const doSimilarTestsPass = passedInSameGroup(rulebook, smallest, outcomes).length > 0;
  return { line: access.line, message: access.actual, doSimilarTestsPass };
}

/**
 * If no other mistake was confirmed, and similar tests pass without the out-of-bounds index, the
 * index is named as the mistake. Otherwise it is only mentioned in the detail.
 */
function withOutOfBoundsAccess(
  found: Recognition,
  { line, message, doSimilarTestsPass }: OutOfBoundsAccess,
): Recognition {
  const before = `Before that, at line ${line}: ${message}.`;
  if (found.isUnsure !== true || !doSimilarTestsPass)
    return { ...found, detail: [found.detail, before].filter(Boolean).join(" ") };
  const detail = `${before} That does not happen in the similar tests that pass.`;
  return { id: STRAY_INDEX, detail, line };
}

function diagnosisOf(
  rulebook: Rulebook,
  failure: TestFailure,
  recognition: Recognition,
): Diagnosis {
  const { violation, test } = failure;
  const { id, detail, line, proof, suspects, isUnsure = false } = recognition;
  const mistake = rulebook.mistakes[id] ?? COMMON_MISTAKES[id];
  if (mistake === undefined) throw new Error(`The mistake "${id}" is in no catalogue`);
  const seen = violation.actual.replace(/^./, (first) => first.toUpperCase());
  const hint = recognition.hint ?? mistake.hint;
  return {
    id,
    title: mistake.title,
    evidence: safeLine([recognition.symptom ?? `${seen}.`, detail].filter(Boolean).join(" ")),
    hint: isUnsure ? `${NOT_SURE} ${hint}` : hint,
    line: line === undefined ? violation.line : line,
    isCause: proof !== undefined,
    ...(proof !== undefined && { reason: safeLine(proof) }),
    ...(suspects !== undefined && { suspects }),
    rule: violation.rule,
    test: test.name,
  };
}

/**
 * Builds the diagnosis for the mistake `found`. `smallest` is the shrunk form of `failure`, and
 * `outcomes` has every test's outcome.
 */
export function buildDiagnosis(
  rulebook: Rulebook,
  { failure, smallest }: Record<"failure" | "smallest", TestFailure>,
  found: Recognition,
  outcomes: readonly RuleOutcome[],
): MergeableDiagnosis {
  const access = contributingOutOfBoundsAccess(rulebook, smallest, outcomes);
  const recognition = access === null ? found : withOutOfBoundsAccess(found, access);
  // A slip (a minor error that does not stop the run) is the same mistake under every scheduling
  // policy, so its diagnosis names no policy.
  const isSlip = severityOfFailure(rulebook, failure) < FAILURE_SEVERITY.unfairness;
  const policy = isSlip ? undefined : rulebook.policyIn?.(smallest.operations);
  return {
    diagnosis: {
      ...diagnosisOf(rulebook, smallest, recognition),
      ...(policy !== undefined && { policies: [policy] }),
    },
    isUnsure: recognition.isUnsure === true,
    outOfBoundsLine: access?.line ?? null,
  };
}
