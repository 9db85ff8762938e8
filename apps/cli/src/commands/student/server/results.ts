/** As much of a submission's report as the server lets its reader see. */
import type { PublicReport, Report, Submission } from "#protocol";
import { shellWord } from "../../../terminal/escape.ts";
import { count } from "../../../terminal/print.ts";
import { formatFinding, formatTests, type QuotedFile } from "../../../terminal/report-parts.ts";
import { style } from "../../../terminal/style.ts";
import { formatReport } from "../../grading/format-report.ts";

export function isWaiting({ status, publicReport }: Submission): boolean {
  return publicReport === null && (status === "queued" || status === "running");
}

export function formatResults(submission: Submission, file: QuotedFile): string {
  const { publicReport, report, waivedRules } = submission;
  if (report?.status === "graded") {
    return formatReport(file, report, { waivedRules }) + howToReplay(submission, report);
  }
  const shown = report ?? publicReport;
  if (shown === null) {
    return isWaiting(submission)
      ? "It has not been tested yet, which does not affect its time. Look later with umix status."
      : "Testing it failed through a fault of the server's. That is not a zero: staff can see it.";
  }
  const sections = [
    formatTests(shown.tests),
    ...shown.findings.map((finding) => formatFinding(file, finding)),
    shown.status === "rejected" ? formatRejection(submission) : formatPublicVerdict(shown),
  ];
  return sections.filter(Boolean).join("\n\n");
}

function formatRejection({ earlierStands }: Submission): string {
  const verdict = style.red("This file was rejected, and scores zero.");
  if (earlierStands === null) return verdict;
  return `${verdict}\nIt does not displace your turn-in ${earlierStands.number}, which compiled and still stands.`;
}

function formatPublicVerdict({ tests }: PublicReport): string {
  const passed = tests.filter((test) => test.status === "passed").length;
  const verdict = `${passed} of ${count(tests.length, "public test")} passed.`;
  return passed === tests.length
    ? `${style.green(verdict)} The hidden tests' results come with the grades.`
    : `${style.red(verdict)} umix test helps you find out why.`;
}

/** With the kernel that was turned in, which the one on disk may no longer be. */
function howToReplay({ number, language }: Submission, report: Report): string {
  if (report.smallestFailingProgram === null) return "";
  const program = shellWord(report.smallestFailingProgram.fileName);
  const kernel = `turn-in-${number}.${language === "c" ? "c" : "ts"}`;
  return [
    "\n\nTo watch the smallest failing program fail:",
    `  umix history ${number} --failing-program ${program} --output ${kernel}`,
    `  umix run ${program} --kernel ${kernel} --trace`,
  ].join("\n");
}
