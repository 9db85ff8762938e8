/**
 * Formats whichever report the server sent for a submission: the public one, or the full one once
 * grades are published.
 */
import { extname } from "node:path";
import type { PublicReport, Submission } from "#protocol";
import { pluralise } from "#umix";
import { formatReport } from "../../../report/format-report.ts";
import type { QuotedFile } from "../../../terminal/diagnostic.ts";
import { shellQuote } from "../../../terminal/escape.ts";
import { style } from "../../../terminal/style.ts";

export function isWaiting({ status, publicReport }: Submission): boolean {
  return publicReport === null && (status === "queued" || status === "running");
}

export function formatResults(submission: Submission, file: QuotedFile, verbose = false): string {
  const { publicReport, report, waivedRules } = submission;
  const replay = formatReplayCommands(submission);
  if (report?.status === "graded") {
    return (
      formatReport(file, report, { waivedRules, verbose, replay }) +
      formatCauseSearchNote(submission)
    );
  }
  const shown = report ?? publicReport;
  if (shown === null) {
    return isWaiting(submission)
      ? "Your file has not been tested yet. The wait does not make it late. Run umix status later to see the results."
      : "The server had an error while testing your file. That does not count as a zero, and staff can see the error.";
  }
  const closing =
    shown.status === "rejected" ? formatRejection(submission) : formatPublicVerdict(shown);
  return (
    formatReport(file, shown, { verbose, closing, replay }) + formatCauseSearchNote(submission)
  );
}

function formatRejection({ earlierStands }: Submission): string {
  const verdict = style.red("This file was rejected, and scores zero.");
  if (earlierStands === null) return verdict;
  return `${verdict}\nIt does not replace your turn-in ${earlierStands.number}, which compiled and can still count for your grade.`;
}

function formatPublicVerdict({ tests }: PublicReport): string {
  const passed = tests.filter((test) => test.status === "passed").length;
  const verdict = `${passed} of ${pluralise(tests.length, "public test")} passed.`;
  return passed === tests.length
    ? `${style.green(verdict)} You will see the results of the hidden tests when grades are published.`
    : `${style.red(verdict)} Run umix test to investigate the failures.`;
}

function formatCauseSearchNote({ isFindingCause }: Submission): string {
  return isFindingCause
    ? "\n\nThe server is still searching for the line that causes the failure. Run umix status later to see the result."
    : "";
}

/**
 * Returns the commands that replay the failure. They download the kernel that was turned in, since
 * the file on disk may have changed. `umix history` never overwrites a file, so the downloaded
 * kernel and failing program are named after the assignment and the turn-in.
 */
function formatReplayCommands({
  number,
  language,
  assignment,
  report,
  publicReport,
}: Submission): string {
  const failure = (report ?? publicReport)?.smallestFailingProgram;
  if (!failure) return "";
  const program = shellQuote(`${assignment}-failure-${number}${extname(failure.fileName)}`);
  const kernel = shellQuote(`${assignment}-turn-in-${number}.${language === "c" ? "c" : "ts"}`);
  return [
    "To replay this failure with the file that you turned in:",
    `  umix history ${number} -a ${shellQuote(assignment)} --failing-program ${program} --output ${kernel}`,
    `  umix run ${program} --kernel ${kernel} --trace`,
  ].join("\n");
}
