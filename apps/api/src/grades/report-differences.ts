/** Where the points of two reports differ. */
import { deductionsByRule, toHundredths, type GradeChange, type Scorable } from "#protocol";

export function compareTests(before: Scorable, after: Scorable): GradeChange["tests"] {
  const earlier = new Map(before.tests.map((test) => [test.name, test]));
  const later = new Map(after.tests.map((test) => [test.name, test]));
  return [...new Set([...later.keys(), ...earlier.keys()])]
    .map((name) => ({
      name,
      before: earlier.get(name)?.status ?? null,
      after: later.get(name)?.status ?? null,
      delta: toHundredths((later.get(name)?.score ?? 0) - (earlier.get(name)?.score ?? 0)),
    }))
    .filter((test) => test.before !== test.after || test.delta !== 0);
}

export function compareRules(before: Scorable, after: Scorable): GradeChange["rules"] {
  const earlier = deductionsByRule(before.findings);
  const later = deductionsByRule(after.findings);
  return [...new Set([...later.keys(), ...earlier.keys()])]
    .map((rule) => ({ rule, before: earlier.get(rule) ?? 0, after: later.get(rule) ?? 0 }))
    .filter((rule) => rule.before !== rule.after);
}
