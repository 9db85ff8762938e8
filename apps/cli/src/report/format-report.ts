/**
 * Formats full reports, public reports and the result of `umix test`. It has no code for any
 * particular assignment and does not import the engine, so the students' package can use it.
 */
import { diagnosesOf, scoreOf } from "#protocol";
import type { Diagnosis, Finding, PublicTest, Report } from "#protocol";
import { pluralise } from "#umix";
import type { QuotedFile } from "../terminal/diagnostic.ts";
import { escapeLine, escapeText } from "../terminal/escape.ts";
import { indent } from "../terminal/print.ts";
import { style } from "../terminal/style.ts";
import { formatChart } from "./chart.ts";
import { formatDiagnosis } from "./diagnosis.ts";
import { formatFindings } from "./remarks.ts";
import { formatReplay } from "./replay.ts";
import { formatDifference, formatRubric, formatTests } from "./tests.ts";

type Results = Partial<
  Pick<Report, "diagnosis" | "furtherDiagnoses" | "smallestFailingProgram" | "charts">
> & {
  findings: Finding[];
  tests: PublicTest[];
};

export interface ReportOptions {
  waivedRules?: readonly string[];
  /** If this is set, nothing is shortened or left out. */
  verbose?: boolean;
  /** This text replaces the usual advice on how to replay the smallest failure. */
  replay?: string;
  /** This text follows the list of tests. For a full report it defaults to the score. */
  closing?: string;
}

/**
 * The maximum number of lines in a report. A command prints up to 12 other lines, and its whole
 * output should fit in 60.
 */
const MAX_REPORT_LINES = 48;
/**
 * The failing program and the findings each get at least this many lines, however long the rest is.
 */
const MIN_SECTION_LINES = 6;

const linesIn = (text: string): number => text.split("\n").length;

const joinParagraphs = (parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join("\n\n");

function truncateLines(text: string, maxLines: number): string {
  const lines = text.split("\n");
  if (lines.length <= maxLines) return text;
  const rest = style.dim(`… and ${pluralise(lines.length - maxLines + 1, "more line")}`);
  return [...lines.slice(0, maxLines - 1), rest].join("\n");
}

/**
 * Joins as many findings as fit in `room` lines, but at least one, and says how many are left out.
 */
function fitFindings(parts: readonly string[], room: number): string {
  let shown = 0;
  // Each part is counted with a blank line before it. The count starts at -1 because the first part
  // has none.
  let lines = -1;
  for (const part of parts) {
    lines += 1 + linesIn(part);
    if (shown > 0 && lines >= room) break;
    shown++;
  }
  const rest = style.dim(
    `… and ${pluralise(parts.length - shown, "more finding")}: --verbose shows all.`,
  );
  return joinParagraphs(parts.slice(0, shown)) + (shown < parts.length ? `\n${rest}` : "");
}

/**
 * Formats the smallest failing program in at most `room` lines. If there is no such program, it
 * formats the first mismatch between the expected and the actual result of the first failed test.
 */
function formatFailure(results: Results, verbose: boolean, room: number): string {
  const program = results.smallestFailingProgram;
  if (!program) {
    const { name, difference } = results.tests.find((test) => test.difference !== null) ?? {};
    if (!name || !difference || verbose) return "";
    const title = style.bold(`The first difference in ${escapeLine(name)}`);
    return `${title}\n${indent(formatDifference(difference))}`;
  }
  const { source, excerpt = source, systemCalls, difference, workload } = program;
  const title = style.bold(
    workload === undefined
      ? `The smallest failing program (${pluralise(systemCalls, "system call")})`
      : "The smallest failing workload",
  );
  const ending = formatDifference(verbose ? difference : { ...difference, leadUp: [] });
  const roomForCode = room - linesIn(ending) - 1;
  // If the program does not fit, its workload is shown instead, since that is shorter and complete.
  const brief = linesIn(excerpt) > roomForCode ? (workload ?? excerpt) : excerpt;
  const code = truncateLines(escapeText(verbose ? source : brief), roomForCode);
  return `${title}\n${indent(`${code}\n${ending}`)}`;
}

/**
 * Says whether a diagnosis already has this finding as its hint, in which case the finding is not
 * printed again.
 */
function isRepeatedIn(diagnoses: readonly Diagnosis[], finding: Finding): boolean {
  return diagnoses.some(
    ({ line, hint }) => line === finding.line && hint.includes(finding.message),
  );
}

function formatScore(file: QuotedFile, report: Report, waivedRules: readonly string[]): string {
  const verdict = report.status === "rejected" ? "rejected, " : "";
  const score = `${scoreOf(report, waivedRules)} / ${report.maxScore}`;
  return style.bold(`${escapeLine(file.name)}: ${verdict}${score}`);
}

/**
 * Formats a report. The diagnosis comes first, and the verdict last, so that the verdict stays on
 * the screen.
 */
export function formatReport(
  file: QuotedFile,
  results: Report | Results,
  options: ReportOptions = {},
): string {
  const { waivedRules = [], verbose = false } = options;
  const isScored = "maxScore" in results;
  const diagnoses = diagnosesOf(results);
  const opening = joinParagraphs(
    diagnoses.map((one, index) => formatDiagnosis(file, one, { isAdditional: index > 0, verbose })),
  );
  const program = results.smallestFailingProgram;
  const closing = joinParagraphs([
    program ? (options.replay ?? formatReplay(file, program, verbose)) : "",
    isScored ? formatRubric(results, waivedRules, verbose) : formatTests(results.tests, verbose),
    !verbose &&
      diagnoses.length > 0 &&
      style.dim("Add --verbose to see where each test fails, and the whole failing program."),
    options.closing ?? (isScored && formatScore(file, results, waivedRules)),
  ]);
  const findingsToPrint = results.findings.filter(
    (finding) => !waivedRules.includes(finding.rule) && !isRepeatedIn(diagnoses, finding),
  );

  const linesLeftAfter = (...parts: string[]): number =>
    verbose
      ? Infinity
      : Math.max(MIN_SECTION_LINES, MAX_REPORT_LINES - linesIn(joinParagraphs(parts)) - 1);
  const failureAtMinHeight = formatFailure(results, verbose, MIN_SECTION_LINES);
  const findings = fitFindings(
    formatFindings(file, findingsToPrint, verbose),
    linesLeftAfter(opening, failureAtMinHeight, closing),
  );
  const { charts = [] } = results;
  const room = linesLeftAfter(opening, findings, closing);
  const failure = formatFailure(
    results,
    verbose,
    charts.length > 0 ? Math.max(MIN_SECTION_LINES, Math.floor(room / 2)) : room,
  );
  const formattedCharts = (verbose ? charts : charts.slice(-1)).map((chart) =>
    formatChart(chart, linesLeftAfter(opening, findings, failure, closing)),
  );
  return joinParagraphs([opening, findings, failure, ...formattedCharts, closing]);
}
