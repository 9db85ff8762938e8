/** As much of a submission's report as the server lets its reader see. */
import { headingScores, type PublicReport, type Report, type Submission } from "#protocol";
import { escapeLine, escapeText, shellWord } from "../../../terminal/escape.ts";
import { count, indent } from "../../../terminal/print.ts";
import {
  formatDiagnosis,
  formatDifference,
  formatFinding,
  formatTests,
  type QuotedFile,
} from "../../../terminal/report-parts.ts";
import { style } from "../../../terminal/style.ts";
import { formatTable } from "../../../terminal/table.ts";

export function isWaiting({ status, publicReport }: Submission): boolean {
  return publicReport === null && (status === "queued" || status === "running");
}

export function formatResults(submission: Submission, file: QuotedFile): string {
  const { publicReport, report, waivedRules = [] } = submission;
  const shown = report ?? publicReport;
  if (shown === null) {
    return isWaiting(submission)
      ? "It has not been tested yet, which does not affect its time. Look later with umix status."
      : "Testing it failed through a fault of the server's. That is not a zero: staff can see it.";
  }
  const findings = shown.findings.map((finding) =>
    waivedRules.includes(finding.rule) && finding.consequence === "deduction"
      ? escapeLine(`Waived by staff: ${finding.message}`)
      : formatFinding(file, finding),
  );
  const sections =
    shown.status === "rejected"
      ? [...findings, formatRejection(submission)]
      : report
        ? fullSections(submission, report, file, findings)
        : [formatTests(shown.tests), ...findings, formatPublicVerdict(shown)];
  return sections.filter(Boolean).join("\n\n");
}

function formatRejection({ earlierStands }: Submission): string {
  const verdict = style.red("This file was rejected, and scores zero.");
  if (earlierStands === null) return `${verdict} Mend it and turn it in again.`;
  return `${verdict}\nIt does not displace your turn-in ${earlierStands.number}, which compiled and still stands.`;
}

function formatPublicVerdict({ tests }: PublicReport): string {
  const passed = tests.filter((test) => test.status === "passed").length;
  const verdict = `${passed} of ${count(tests.length, "public test")} passed.`;
  return passed === tests.length
    ? `${style.green(verdict)} The hidden tests' results come with the grades.`
    : `${style.red(verdict)} umix test helps you find out why.`;
}

function fullSections(
  submission: Submission,
  report: Report,
  file: QuotedFile,
  findings: string[],
): string[] {
  const { tests, diagnosis, maxScore } = report;
  const passed = tests.filter((test) => test.status === "passed").length;
  const rubric = formatTable(headingScores(report), [
    { heading: "Rubric", cell: (row) => row.heading },
    { heading: "Score", cell: (row) => `${row.score} of ${row.maxScore}`, align: "right" },
  ]);
  return [
    formatTests(tests.filter((test) => test.status !== "passed")),
    ...findings,
    diagnosis ? formatDiagnosis(file, diagnosis) : "",
    formatSmallestProgram(submission, report),
    rubric,
    `${passed} of ${count(tests.length, "test")} passed. Score: ${submission.score ?? report.score} of ${maxScore}.`,
  ];
}

function formatSmallestProgram({ number, fileName }: Submission, report: Report): string {
  const smallest = report.smallestFailingProgram;
  if (smallest === null) return "";
  const name = shellWord(smallest.fileName);
  return [
    style.bold("The smallest program that shows the fault:"),
    indent(escapeText(smallest.source.trimEnd()), 4),
    "",
    indent(formatDifference(smallest.difference)),
    "",
    "Watch it happen:",
    `  umix history ${number} --failing-program ${name}`,
    `  umix run ${name} --kernel ${shellWord(fileName)} --trace`,
  ].join("\n");
}
