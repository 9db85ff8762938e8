/** Takes a file through the public phase and the hidden one. Grading and `umix test` both do this. */
import type { Efficiency, Finding } from "#protocol";
import type { Terms } from "./grader/terms.ts";
import type { Examination, Judge, Outcome, Subject } from "./judge.ts";
import { rejects } from "./rules/finding.ts";
import { findingsOf, passed, runsOf } from "./rules/findings.ts";
import { judgeEfficiency } from "./rules/resources.ts";

interface PhaseResults {
  findings: Finding[];
  publicOutcomes: Outcome[];
  /** The outcomes of both phases. It is null if the file was rejected before the second. */
  outcomes: Outcome[] | null;
  measured: Efficiency["measured"];
}

/** `afterPublicPhase` is called once, for a rejected file too, and awaited before anything hidden runs. */
export async function runPhases(
  { facts }: Subject,
  examination: Examination,
  { judge, terms }: { judge: Judge; terms: Terms },
  afterPublicPhase?: (findings: Finding[], outcomes: Outcome[]) => void | Promise<void>,
): Promise<PhaseResults> {
  const rules = judge.codeRules(terms, facts);
  const findingsIn = (outcomes: Outcome[]): Finding[] =>
    findingsOf(judge.kind, terms, facts, outcomes, rules);

  const publicOutcomes = rejects(findingsIn([])) ? [] : await examination.runPublic();
  const publicFindings = findingsIn(publicOutcomes);
  await afterPublicPhase?.(publicFindings, publicOutcomes);
  if (rejects(publicFindings))
    return { findings: publicFindings, publicOutcomes, outcomes: null, measured: null };

  const outcomes = await examination.runHidden();
  const findings = findingsIn(outcomes);
  if (rules === null || !outcomes.every(passed))
    return { findings, publicOutcomes, outcomes, measured: null };
  const { findings: waste, measured } = judgeEfficiency(runsOf(outcomes), rules);
  return { findings: [...waste, ...findings], publicOutcomes, outcomes, measured };
}
