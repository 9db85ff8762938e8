/** The points of each rubric heading or test, as further columns of an export. */
import { deductionOf, headingScores, type ReportScoreFields } from "#protocol";

/**
 * Returns a map from a column's name to its points, before any late penalty. There is a column for
 * each rubric heading or test, and one for the total of the deductions that are not waived. The map
 * is empty for a rejected file, which ran no test.
 */
export function breakdownOf(
  report: ReportScoreFields,
  by: "headings" | "tests",
  waivedRules: readonly string[],
): Map<string, number> {
  if (report.status === "rejected") return new Map();
  const parts =
    by === "tests"
      ? report.tests.map(({ name, score }) => [`test: ${name}`, score] as const)
      : headingScores(report).map(({ heading, score }) => [`heading: ${heading}`, score] as const);
  return new Map<string, number>(parts).set("deductions", deductionOf(report, waivedRules));
}
