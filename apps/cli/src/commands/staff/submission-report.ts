import { headingScores, type Client, type Report } from "#protocol";
import { print } from "../../terminal/print.ts";
import {
  formatDiagnosis,
  formatFinding,
  formatTest,
  type QuotedFile,
} from "../../terminal/report-parts.ts";
import { formatTable } from "../../terminal/table.ts";
import { formatFacts, printResult, type JsonOption } from "./define.ts";
import { describeLateness } from "./standing.ts";
import { formatTime } from "./time.ts";
import { shortVersion } from "./values.ts";

function sectionsOf(file: QuotedFile, report: Report): string[] {
  const headings = formatTable(headingScores(report), [
    { heading: "Heading", cell: ({ heading }) => heading },
    { heading: "Score", cell: ({ score, maxScore }) => `${score}/${maxScore}`, align: "right" },
  ]);
  const failed = report.tests.filter(({ status }) => status === "failed");
  return [
    report.tests.length > 0 ? headings : "",
    failed.map((test, index) => formatTest(test, index === 0)).join("\n"),
    ...report.findings.map((finding) => formatFinding(file, finding)),
    report.diagnosis === null ? "" : formatDiagnosis(file, report.diagnosis),
  ];
}

export async function printSubmission(
  client: Client,
  id: string,
  options: JsonOption,
): Promise<void> {
  const submission = await client.getSubmission({ params: { id } });
  const { assignment, login, number, report, score, maxScore, waivedRules = [] } = submission;
  const { timezone } = await client.getAssignment({ params: { assignment } });
  const deducted = report?.findings.filter(({ consequence }) => consequence === "deduction") ?? [];
  const facts = formatFacts({
    "Turn-in": `${number} of ${login}, for ${assignment}`,
    Received: `${formatTime(submission.receivedAt, timezone)}, ${describeLateness(submission)}`,
    Status: submission.status,
    Error: submission.error ?? null,
    Score: score === undefined ? null : `${score} of ${maxScore}`,
    "Rules broken": [...new Set(deducted.map(({ rule }) => rule))].join(", ") || null,
    Waived: waivedRules.join(", ") || null,
    Grader: report ? `${shortVersion(report.graderVersion)}, engine ${report.engineVersion}` : null,
  });
  printResult(options, submission, facts);
  if (options.json || report === undefined) return;
  const { fileName, text } = await client.getSubmissionSource({ params: { id } });
  for (const section of sectionsOf({ name: fileName, text }, report)) {
    if (section !== "") print(`\n${section}`);
  }
}
