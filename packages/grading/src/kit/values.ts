/**
 * The values that can be substituted into the templates of a kit, which is the set of starter files
 * and handouts that students get. docs/kits.md lists the names.
 */
import { toHundredths } from "#protocol";
import { DEFAULT_LIMITS, fileNameIn, formatWithCommas, type Language } from "#umix";
import type { Manifest } from "../grader/manifest.ts";
import type { GradingTerms } from "../grader/terms.ts";
import type { Judge } from "../judge.ts";
import { tableOf } from "./tables.ts";
import type { KitValue } from "./template.ts";

/** The parts of a grader that the values come from. `terms` are its public rules and limits. */
export interface GraderParts {
  manifest: Manifest;
  judge: Judge;
  terms: GradingTerms;
}

function totalOf(parts: readonly { points: number }[]): number {
  return toHundredths(parts.reduce((sum, { points }) => sum + points, 0));
}

/**
 * Returns a table with the total points of each heading. Its column "Tests" says whether they are
 * public or hidden. It names no test, since hidden tests are secret.
 */
function pointsTable({ rubric, efficiencyPoints }: Manifest): string {
  const parts = rubric.map(({ heading, visibility, tests }) => ({
    cells: [heading, visibility],
    points: totalOf(tests),
  }));
  if (efficiencyPoints > 0) parts.push({ cells: ["Efficiency", ""], points: efficiencyPoints });
  parts.push({ cells: ["In all", ""], points: totalOf(parts) });
  const rows = parts.map(({ cells, points }) => [...cells, formatWithCommas(points, 2)]);
  return tableOf(["Part", "Tests", "Points"], rows);
}

/**
 * Returns a table of the watches, or "" if there are none. A watch is a test that runs nothing, and
 * fails if another test's run had a certain mistake.
 */
function watchesTable({ manifest, judge }: GraderParts): string {
  const rows = manifest.rubric
    .flatMap(({ tests }) => tests)
    .filter(({ generator }) => generator !== undefined && judge.watches?.includes(generator.kind))
    .map(({ name, points }) => [name, formatWithCommas(points, 2)]);
  return rows.length === 0 ? "" : tableOf(["Test", "Points"], rows);
}

function codeRuleValuesOf({ judge, terms }: GraderParts, language: Language): object {
  const rules = judge.codeRules(terms, { language, edition: null });
  if (rules === null) return {};
  // In these names, "free" means allowed without a deduction.
  const { deductions, freeSteps, freeStaticBytes } = rules;
  // Patterns such as *Error are left out, since they would mean nothing to a student.
  const names = rules.freeRoutines.filter((name) => !name.includes("*"));
  const freeRoutines = names.map((name) => `\`${name}\``).join(", ");
  const { maxDeduction } = terms.rules;
  return { deductions, maxDeduction, freeSteps, freeStaticBytes, freeRoutines };
}

function entriesOf(tree: object, prefix: string = ""): [string, KitValue][] {
  return Object.entries(tree).flatMap(([key, value]: [string, KitValue | object]) =>
    typeof value === "object" ? entriesOf(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}

/**
 * Returns every value by its name. A nested value has a dotted name, such as
 * "deductions.slow-switch".
 */
export function valuesOf(grader: GraderParts, language: Language): Map<string, KitValue> {
  const { manifest, judge, terms } = grader;
  return new Map(
    entriesOf({
      c: language === "c",
      typescript: language === "typescript",
      // The file extension.
      ending: language === "c" ? ".c" : ".ts",
      file: fileNameIn(judge.kind, language) ?? "",
      pointsTable: pointsTable(manifest),
      watchesTable: watchesTable(grader),
      efficiencyPoints: manifest.efficiencyPoints,
      // The percentage of the tests' points that a file needs to get the efficiency points.
      efficiencyNeedsPercent: terms.efficiencyNeedsPercent ?? 0,
      randomPractice: terms.randomPractice === true,
      limits: { ...DEFAULT_LIMITS, ...terms.limits },
      ...codeRuleValuesOf(grader, language),
      ...judge.kitValues?.(terms),
    }),
  );
}
