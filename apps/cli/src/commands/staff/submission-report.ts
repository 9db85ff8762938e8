import { describeLateness, type Client } from "#protocol";
import { waitForCauseOfFailure } from "../../report/await-cause.ts";
import { formatReport } from "../../report/format-report.ts";
import { print } from "../../terminal/print.ts";
import { formatTime } from "../../terminal/time.ts";
import { formatLabelledValues, printResult, type JsonOption } from "./define.ts";

export interface ReportFlags extends JsonOption {
  verbose?: boolean;
}

export async function printSubmission(
  client: Client,
  id: string,
  options: ReportFlags,
): Promise<void> {
  const found = await client.getSubmission({ params: { id } });
  const submission = options.json ? found : await waitForCauseOfFailure(client, found);
  const { assignment, login, number, report, withdrawal, waivedRules = [] } = submission;
  const { timezone } = await client.getAssignment({ params: { assignment } });
  const deducted = report?.findings.filter(({ consequence }) => consequence === "deduction") ?? [];
  const facts = formatLabelledValues({
    "Turn-in": `number ${number} by ${login}, for ${assignment}`,
    Received: `${formatTime(submission.receivedAt, timezone)}, ${describeLateness(submission)}`,
    Status: submission.status,
    Withdrawn: withdrawal ? `${formatTime(withdrawal.at, timezone)}: ${withdrawal.comment}` : null,
    Error: submission.error ?? null,
    "Rules with a deduction": [...new Set(deducted.map(({ rule }) => rule))].join(", ") || null,
    Waived: waivedRules.join(", ") || null,
    Grader: report ? `${report.graderVersion}, engine ${report.engineVersion}` : null,
  });
  printResult(options, submission, facts);
  if (options.json || report === undefined) return;
  const { fileName, text } = await client.getSubmissionSource({ params: { id } });
  print(
    `\n${formatReport({ name: fileName, text }, report, { waivedRules, verbose: options.verbose })}`,
  );
  if (submission.isFindingCause)
    print(
      "\nThe server is still searching for the line that causes the failure. Run this command again shortly to see it.",
    );
}
