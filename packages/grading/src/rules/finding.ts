import type { Finding } from "#protocol";
import type { Diagnostic, Position } from "#umix";
import { safeText } from "../text.ts";
import type { CodeRules, DeductedRule } from "./rules.ts";

/**
 * The text and source position of a finding, which is a problem that is reported at a place in the
 * student's file.
 */
interface FindingDetails {
  position: Position | null;
  length?: number;
  message: string;
  hint: string | null;
}

/**
 * Findings of one rule are capped, so that a file which repeats a mistake does not make a huge
 * report.
 */
export const MAX_FINDINGS_PER_RULE = 20;

export function finding(
  rule: string,
  consequence: Finding["consequence"],
  { position, length = 1, message, hint }: FindingDetails,
): Finding {
  return {
    rule,
    consequence,
    points: 0,
    line: position?.line ?? null,
    column: position?.column ?? null,
    length,
    message: safeText(message),
    hint: hint === null ? null : safeText(hint),
  };
}

export function deduction(rule: DeductedRule, rules: CodeRules, details: FindingDetails): Finding {
  const points = rules.deductions[rule] ?? 0;
  return { ...finding(rule, points > 0 ? "deduction" : "advice", details), points };
}

export function diagnosticFindings(
  diagnostics: readonly Diagnostic[],
  consequence: "zero" | "warning",
): Finding[] {
  return diagnostics
    .slice(0, MAX_FINDINGS_PER_RULE)
    .map((diagnostic) => finding(diagnostic.code, consequence, diagnostic));
}

/** Returns whether any finding rejects the file, which then scores zero. */
export function hasRejectingFinding(findings: readonly Finding[]): boolean {
  return findings.some(({ consequence }) => consequence === "zero");
}
