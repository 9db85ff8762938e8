/** Puts what was recognised into a diagnosis, which says so if only the broken rule is known. */
import type { Diagnosis } from "#protocol";
import { STRAY_INDEX, linesOf, parseWorkload, strayIndexIn } from "#umix";
import { passed } from "../rules/findings.ts";
import { safeLine } from "../text.ts";
import { COMMON_MISTAKES } from "./common-mistakes.ts";
import type { Failure } from "./failure.ts";
import type { Recognition, Rulebook } from "./rulebook.ts";
import type { RuleOutcome } from "./run-tests.ts";

export interface Naming {
  diagnosis: Diagnosis;
  isUnsure: boolean;
}

const NOT_SURE = "The grader is not sure what sort of mistake lies behind this.";

/** Returns the outcomes of the tests that passed, and that would be in the failure's group. */
function passesBeside(
  rulebook: Rulebook,
  { operations, violation: { rule } }: Failure,
  outcomes: readonly RuleOutcome[],
): RuleOutcome[] {
  const group = rulebook.groupOf?.(operations, rule);
  return outcomes.filter(passed).filter(({ test: { program }, run }) => {
    if (run === null || program.kind === "file") return false;
    const [workload = ""] = linesOf(String(program.script));
    return rulebook.groupOf?.(parseWorkload(rulebook.grammar, workload), rule) === group;
  });
}

/** A stray index may be harmless. It is blamed only if the smallest failure has it, and like tests that pass do not. */
export function strayIndexBehind(
  rulebook: Rulebook,
  smallest: Failure,
  outcomes: readonly RuleOutcome[],
): Recognition | null {
  const stray = strayIndexIn(smallest.run);
  if (stray === undefined || stray.position === null) return null;
  const passes = passesBeside(rulebook, smallest, outcomes);
  if (passes.length === 0 || passes.some(({ run }) => run !== null && strayIndexIn(run)))
    return null;
  return {
    id: STRAY_INDEX,
    detail: `Before that: ${stray.message}. No such access happens in the like tests that pass.`,
    line: stray.position.line,
  };
}

export function namingOf(rulebook: Rulebook, failure: Failure, recognition: Recognition): Naming {
  const { violation, operations, test } = failure;
  const { id, detail, line, proof, suspects, isUnsure = false } = recognition;
  const mistake = rulebook.mistakes[id] ?? COMMON_MISTAKES[id];
  if (mistake === undefined) throw new Error(`The mistake "${id}" is in no catalogue`);
  const seen = violation.actual.replace(/^./, (first) => first.toUpperCase());
  const hint = recognition.hint ?? mistake.hint;
  // A stray index is the same mistake under every policy, whichever one showed it first.
  const policy = violation.rule === STRAY_INDEX ? undefined : rulebook.policyIn?.(operations);
  const diagnosis: Diagnosis = {
    id,
    title: mistake.title,
    evidence: safeLine([recognition.symptom ?? `${seen}.`, detail].filter(Boolean).join(" ")),
    hint: isUnsure ? `${NOT_SURE} ${hint}` : hint,
    line: line === undefined ? violation.line : line,
    isCause: proof !== undefined,
    ...(proof !== undefined && { reason: safeLine(proof) }),
    ...(suspects !== undefined && { suspects }),
    rule: violation.rule,
    ...(policy !== undefined && { policies: [policy] }),
    test: test.name,
  };
  return { diagnosis, isUnsure };
}
