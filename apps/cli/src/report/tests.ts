/** Formats a report's tests, either summed under the rubric's headings or as a plain list. */
import { deductionOf, efficiencyRequirement, headingScores } from "#protocol";
import type { Difference, PublicTest, Report, TestResult } from "#protocol";
import { pluralise } from "#umix";
import { escapeLine } from "../terminal/escape.ts";
import { indent } from "../terminal/print.ts";
import { padded, style, widthOf } from "../terminal/style.ts";

const MAX_TESTS_LISTED = 12;

export function formatDifference({ leadUp, expected, actual }: Difference): string {
  return [
    ...leadUp.map((event, at) =>
      style.dim(`${at ? "         " : "Lead-up: "} ${escapeLine(event)}`),
    ),
    `Expected: ${style.green(escapeLine(expected))}`,
    `Got:      ${style.red(escapeLine(actual))}`,
  ].join("\n");
}

function formatTest({ name, status, difference, search }: PublicTest, verbose: boolean): string {
  const mark = {
    passed: style.green("pass"),
    failed: style.red("FAIL"),
    skipped: style.yellow("skip"),
  }[status];
  const line = `${mark}  ${escapeLine(name)}`;
  // Some tests try many interleavings (schedules). If that search reached its limit before trying
  // them all, its summary is shown even without --verbose.
  if (search && (verbose || search.cutOff !== null))
    return `${line}\n${indent(style.dim(escapeLine(search.summary)), 6)}`;
  return verbose && difference ? `${line}\n${indent(formatDifference(difference), 6)}` : line;
}

/** Returns each distinct reason once, since many tests are often skipped for the same one. */
function reasonsForSkipping(tests: readonly PublicTest[]): string[] {
  const reasons = new Set(tests.flatMap(({ skippedBecause }) => skippedBecause ?? []));
  return [...reasons].map((reason) => style.yellow(escapeLine(reason)));
}

/** Lists the tests. If there are many, it lists only the first few that did not pass. */
export function formatTests(tests: readonly PublicTest[], verbose: boolean): string {
  const isLong = !verbose && tests.length > MAX_TESTS_LISTED;
  const unpassed = tests.filter(({ status }) => status !== "passed");
  const listed = isLong ? unpassed.slice(0, MAX_TESTS_LISTED - 1) : tests;
  const lines = listed.map((test) => formatTest(test, verbose));
  if (isLong) lines.push(style.dim(`--verbose lists all ${tests.length} tests.`));
  return [...lines, ...reasonsForSkipping(tests)].join("\n");
}

function summariesOfSearches(tests: readonly PublicTest[]): string[] {
  return tests.flatMap(({ search }) =>
    search ? indent(style.dim(escapeLine(search.summary))) : [],
  );
}

const hasPartialCredit = ({ status, score }: TestResult): boolean =>
  status === "failed" && score > 0;

function summarise(tests: readonly TestResult[]): string {
  const failed = tests.filter(({ status }) => status === "failed");
  const skipped = tests.filter(({ status }) => status === "skipped");
  const partly = failed.every(hasPartialCredit) ? ", but earned partial credit" : "";
  const parts = [
    failed.length > 0 && style.red(`${failed.length} of ${tests.length} failed${partly}`),
    skipped.length > 0 && style.yellow(`${skipped.length} not run`),
  ];
  return parts.filter(Boolean).join(", ");
}

function formatEfficiency({ efficiency }: Report): string {
  const { measured } = efficiency;
  if (measured === null) return efficiencyRequirement(efficiency);
  return (
    `${pluralise(measured.stepsPerSwitch, "step")} per ${measured.unit ?? "switch"} (no penalty up to ${measured.freeStepsPerSwitch}), ` +
    `${pluralise(measured.staticBytes, "byte")} of data (no penalty up to ${measured.freeStaticBytes})`
  );
}

/**
 * Formats the score under each of the rubric's headings. It returns "" for a rejected file, which
 * earns no points.
 */
export function formatRubric(
  report: Report,
  waivedRules: readonly string[],
  verbose: boolean,
): string {
  if (report.status === "rejected") return "";
  const headings = headingScores(report);
  const width = Math.max(...headings.map(({ heading }) => widthOf(escapeLine(heading))));
  const row = (title: string, score: number, outOf = "", note = ""): string => {
    return `${padded(style.bold(title), width)} ${String(score).padStart(5)}${outOf.padEnd(7)} ${note}`.trimEnd();
  };
  const lines = headings.flatMap(({ heading, score, maxScore }) => {
    const tests = report.tests.filter((test) => test.heading === heading);
    const line = row(escapeLine(heading), score, ` / ${maxScore}`, summarise(tests));
    if (tests.length === 0) return [line, indent(formatEfficiency(report))];
    if (!verbose) return [line, ...summariesOfSearches(tests)];
    const named = tests.map((test) =>
      hasPartialCredit(test) ? { ...test, name: `${test.name} (partial credit)` } : test,
    );
    return [line, indent(formatTests(named, verbose))];
  });
  const deducted = deductionOf(report, waivedRules);
  if (deducted > 0) lines.push(row("Deductions", -deducted));
  if (!verbose) lines.push(...reasonsForSkipping(report.tests));
  return lines.join("\n");
}
