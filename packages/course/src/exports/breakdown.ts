/** The points of each rubric heading or test, as further columns of an export. */
import { deductionOf, headingScores, type Scorable } from "#protocol";

/**
 * By the heading of its column. The points are the report's own, before any late penalty. A rejected
 * file ran no test, so it has none.
 */
export function breakdownOf(
  report: Scorable,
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
