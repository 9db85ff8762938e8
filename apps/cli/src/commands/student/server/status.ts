import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { kindNamed } from "#kinds";
import { pluralise, type Kind } from "#umix";
import {
  commentsOnAdjustments,
  maxScoreForStudent,
  type NewsItem,
  type StudentAssignment,
  type SubmissionSummary,
} from "#protocol";
import { escapeLine, escapeText } from "../../../terminal/escape.ts";
import { print, printJson, printWarning } from "../../../terminal/print.ts";
import { style } from "../../../terminal/style.ts";
import { kernelsIn } from "../folder/find-kernel.ts";
import { formatNews, markNewsSeen } from "./news.ts";
import { warnIfKitIsOld, warnIfToolsAreOld } from "./out-of-date.ts";
import { describeSubmission, fetchOwnStandings, type OwnStanding } from "./standing.ts";
import { formatDeadline } from "./times.ts";

export interface StatusOptions {
  assignment?: string;
  json?: boolean;
  verbose?: boolean;
}

/** Runs `umix status`. A standing is a student's deadline, turn-ins and grade on one assignment. */
export async function status(options: StatusOptions): Promise<void> {
  const standings = await fetchOwnStandings(options.assignment);
  // With --json, only the first assignment is printed, because scripts written for release 1.0.0
  // expect one JSON object.
  if (options.json) return printJson(standings[0].standing);
  for (const ownStanding of standings) {
    if (ownStanding !== standings[0]) print();
    await printStatus(ownStanding, options);
  }
  await warnIfToolsAreOld(standings[0].server.version);
}

async function printStatus(ownStanding: OwnStanding, options: StatusOptions): Promise<void> {
  const { client, server, standing } = ownStanding;

  const { assignment, person, submissions, grade, closedBecause } = standing;
  print(style.bold(escapeLine(`${assignment.name}: ${assignment.title}`)));
  print(escapeLine(`For ${person.name} (${person.login})`));
  print(escapeText(describeDeadline(standing, server.now)));
  const shown = submissions.find(({ id }) => id === grade?.submissionId) ?? submissions[0];
  const isShown = (item: NewsItem): boolean =>
    item.kind === "grade" || (item.kind === "comment" && item.turnIn.id === shown?.id);
  for (const line of formatNews(standing, isShown)) print(line);
  print(
    `\n${shown ? await describeSubmission(ownStanding, shown.id, options.verbose) : "You have not turned in anything."}`,
  );
  if (assignment.publishedAt !== null) print(`\n${describeGrade(standing)}`);
  for (const turnIn of standing.otherComments ?? []) {
    print(
      `Staff left ${pluralise(turnIn.count, "comment")} on turn-in ${turnIn.number}. That is not the turn-in that counts for your grade. To read what they wrote, run: umix history ${turnIn.number} -a ${escapeLine(assignment.name)}`,
    );
  }
  await markNewsSeen(client, standing, isShown);

  if (submissions[0] && closedBecause === null)
    await warnIfChangedSince(submissions[0], kindNamed(assignment.kind));
  await warnIfKitIsOld(client, assignment, ".");
}

function describeDeadline(standing: StudentAssignment, now: string): string {
  const { assignment, deadline, closedBecause, lateDays, lateCost, requestsCloseAt } = standing;
  const { dueAt, closesAt, extended } = deadline;
  const when = (instant: string): string => formatDeadline(instant, assignment.timezone, now);
  const penalty = assignment.latePenaltyPercent;
  const lines = [
    dueAt
      ? `Due${extended ? ", with your extension," : ""} ${when(dueAt)}`
      : "There is no deadline.",
    closedBecause,
    !closedBecause &&
      dueAt &&
      penalty > 0 &&
      `You lose ${penalty}% of your score for each day or part of a day that you are late.`,
    !closedBecause && closesAt && `Turn-ins close ${when(closesAt)}`,
    lateDays.allowed > 0 && `You have ${lateDays.left} of your ${lateDays.allowed} late days left.`,
    !closedBecause && standing.lateDayRule,
    lateCost,
    requestsCloseAt &&
      requestsCloseAt > now &&
      `Regrade requests close ${when(requestsCloseAt)}. To make one, run: umix requests ask`,
  ];
  return lines.filter(Boolean).join("\n");
}

function describeGrade(standing: StudentAssignment): string {
  const { grade, adjustments } = standing;
  if (grade === undefined) return "";
  const noScoreText = grade.excused ? "excused" : "none yet";
  const score =
    grade.score === null ? noScoreText : `${grade.score} of ${maxScoreForStudent(standing)}`;
  const comments = commentsOnAdjustments(adjustments).map((comment) => `  ${comment}`);
  const lines = [grade.reason, comments.length > 0 && "Staff wrote:", ...comments];
  return `${style.bold(`Grade: ${score}`)}\n${escapeText(lines.filter(Boolean).join("\n"))}`;
}

async function warnIfChangedSince(
  { sha256, fileName, number }: SubmissionSummary,
  kind: Kind,
): Promise<void> {
  const kernels = await kernelsIn(".", kind);
  const kernel = kernels.find((name) => name === fileName) ?? kernels[0];
  const bytes = kernel && (await readFile(kernel).catch(() => null));
  if (!bytes || createHash("sha256").update(bytes).digest("hex") === sha256) return;
  printWarning(
    `Your local ${kernel} differs from turn-in ${number}. To turn in the local file, run turninprogram${kind.number}.`,
  );
}
