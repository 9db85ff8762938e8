import type { Finding } from "#protocol";
import { STRAY_INDEX, pluralise, isSlip, findStrayIndexRemark } from "#umix";
import type { KernelFacts, Kind, Position, Run, Violation } from "#umix";
import type { GradingTerms } from "../grader/terms.ts";
import type { Outcome } from "../judge.ts";
import { MAX_FINDINGS_PER_RULE, deduction, diagnosticFindings, finding } from "./finding.ts";
import { libraryFindings } from "./library-routines.ts";
import { growthFindings } from "./resources.ts";
import type { CodeRules } from "./rules.ts";

export function passed({ status }: Outcome): boolean {
  return status === "passed";
}

export function runsOf(outcomes: readonly Outcome[]): Run[] {
  return outcomes.flatMap(({ run }) => run ?? []);
}

/**
 * Reports uses of the built-in solution. Runs are checked as well as the source, since a use
 * through a computed name shows only in a run.
 */
function builtinFindings(
  { builtinUse }: Kind,
  facts: KernelFacts,
  runs: readonly Run[],
): Finding[] {
  const runThatUsedBuiltin = runs.find(({ halt }) => halt.cause === "builtin-unavailable");
  const uses: (Position | null)[] = facts.builtinUses.slice(0, MAX_FINDINGS_PER_RULE);
  if (runThatUsedBuiltin && uses.length === 0) uses.push(runThatUsedBuiltin.halt.position);
  return builtinUse
    ? uses.map((position) => finding(builtinUse.rule, "zero", { ...builtinUse, position }))
    : [];
}

function floatingPointFindings({ floatingPointUses }: KernelFacts, rules: CodeRules): Finding[] {
  if (rules.deductions["floating-point"] === undefined) return [];
  const byLine = new Map(floatingPointUses.map((position) => [position.line, position]));
  return [...byLine.values()].slice(0, MAX_FINDINGS_PER_RULE).map((position) =>
    deduction("floating-point", rules, {
      position,
      message: "Floating-point arithmetic is not allowed in a kernel.",
      hint: "Scale the numbers up, and work in integers.",
    }),
  );
}

const OUT_OF_BOUNDS_HINT =
  "Umix ignored this access. On a real machine it would read or overwrite the memory next to the array.";

function slipFinding(name: string, slip: Violation, run: Run, terms: GradingTerms): Finding {
  // `watches` maps a slip's name to the points of the hidden test that looks for it.
  const points = terms.watches?.[name] ?? 0;
  const isOutOfBounds = name === STRAY_INDEX;
  const hints = [
    isOutOfBounds
      ? OUT_OF_BOUNDS_HINT
      : `It was expected that ${slip.expected}. Umix continued the run despite this mistake.`,
    // The hint repeats the points, because the tools of earlier releases do not show a warning's
    // points.
    ...(points > 0 ? [`This fails a hidden test worth ${pluralise(points, "point")}.`] : []),
  ];
  const warning = finding(name, "warning", {
    position: (isOutOfBounds && findStrayIndexRemark(run)?.position) || null,
    message: `${isOutOfBounds ? slip.actual : slip.actual.replace(/^./, (first) => first.toUpperCase())}.`,
    hint: hints.join(" "),
  });
  return { ...warning, line: slip.line, points };
}

/**
 * Returns a warning for the first slip of each sort, with the points of the hidden test that it
 * fails. A lapse is any violation that a run continues after, and a slip is a minor one, such as an
 * out-of-bounds (stray) index.
 */
function slipFindings(runs: readonly Run[], terms: GradingTerms): Finding[] {
  const findings = new Map<string, Finding>();
  for (const run of runs) {
    for (const slip of run.lapses.filter(isSlip)) {
      const { lapse: name = "" } = slip;
      if (!findings.has(name)) findings.set(name, slipFinding(name, slip, run, terms));
    }
  }
  return [...findings.values()];
}

/**
 * Returns advice for each remark, which is Umix's note of something suspicious that the code did.
 * It leaves out an index outside an array, which `slipFindings` reports.
 */
function remarkFindings(runs: readonly Run[]): Finding[] {
  const remarks = runs.flatMap(({ usage }) => usage.remarks);
  const firstByName = new Map(remarks.toReversed().map((remark) => [remark.name, remark]));
  firstByName.delete(STRAY_INDEX);
  return [...firstByName.values()].map(({ name, message, position }) =>
    finding(name, "advice", { position, message, hint: null }),
  );
}

/** Returns advice for each global variable that could be declared inside a function. */
function scopeFindings({ needlessStatics, language }: KernelFacts): Finding[] {
  return needlessStatics.slice(0, MAX_FINDINGS_PER_RULE).map(({ name, position }) =>
    finding("minimal-scope", "advice", {
      position,
      length: name.length,
      message:
        language === "c"
          ? `${name} is used by one function only, and could be declared static inside it.`
          : `${name} would work as a local variable.`,
      hint: "A smaller scope leaves fewer places that can change the variable by mistake.",
    }),
  );
}

/**
 * Returns the findings from the source and from the runs of `outcomes`, apart from those about
 * efficiency.
 */
export function findingsOf(
  kind: Kind,
  terms: GradingTerms,
  facts: KernelFacts,
  outcomes: readonly Outcome[],
  rules: CodeRules | null,
): Finding[] {
  const runs = runsOf(outcomes);
  const fatal = builtinFindings(kind, facts, runs);
  if (fatal.length > 0) return fatal;
  const warnings = [
    ...slipFindings(runs, terms),
    ...remarkFindings(runs),
    ...diagnosticFindings(facts.warnings, "warning"),
  ];
  if (rules === null) return warnings;
  return [
    ...libraryFindings(facts, runs, rules),
    ...growthFindings(runs, rules),
    ...floatingPointFindings(facts, rules),
    ...warnings,
    // Advice on scope is given only if every test passed. In a wrong kernel, a global variable may
    // look as if it could be local only because of the mistake.
    ...(outcomes.every(passed) ? scopeFindings(facts) : []),
  ];
}
