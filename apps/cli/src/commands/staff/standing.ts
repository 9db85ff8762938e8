/** Prints a student's standing, which is their deadline, turn-ins and grade on one assignment. */
import {
  commentsOnMarks,
  describeLateness,
  maxScoreForStudent,
  statusOfGrade,
  type ChangeQuery,
  type StudentAssignment,
  type SubmissionSummary,
  type WithEffects,
} from "#protocol";
import { pluralise } from "#umix";
import { Failure } from "../../failure.ts";
import { print } from "../../terminal/print.ts";
import { formatTable } from "../../terminal/table.ts";
import { sendChange, type ChangeOptions } from "./change.ts";
import { formatLabelledValues, printResult, type JsonOption } from "./define.ts";
import { formatTime } from "../../terminal/time.ts";

function describeGrade(standing: StudentAssignment): string | null {
  const { grade } = standing;
  if (grade === undefined) return null;
  const score =
    grade.score === null
      ? statusOfGrade(grade)
      : `${grade.score} of ${maxScoreForStudent(standing)}`;
  return `${score}. ${grade.reason}`;
}

function allSubmissionsOf({ submissions, withdrawn = [] }: StudentAssignment): SubmissionSummary[] {
  return [...submissions, ...withdrawn];
}

export function printStanding(standing: StudentAssignment, options: JsonOption): void {
  const { person, assignment, deadline, adjustments, grade } = standing;
  const submissions = allSubmissionsOf(standing);
  const time = (instant: string): string => formatTime(instant, assignment.timezone);
  const waivers = adjustments?.waivers.map(({ rule, comment }) => `${rule} (${comment})`) ?? [];
  const due = deadline.dueAt === null ? "no deadline" : time(deadline.dueAt);
  const facts = formatLabelledValues({
    Student: `${person.login}, ${person.name}${person.active ? "" : " (inactive)"}`,
    Assignment: assignment.name,
    Due: deadline.extended ? `${due} (with an extension)` : due,
    Closes: deadline.closesAt && time(deadline.closesAt),
    "Cannot turn in": standing.closedBecause,
    "Extension on all assignments":
      standing.standingExtensionDays === 0
        ? null
        : pluralise(standing.standingExtensionDays, "day"),
    Grade: describeGrade(standing),
    "Late days":
      standing.lateDays.allowed === 0
        ? null
        : `${standing.lateDays.left} of ${standing.lateDays.allowed} left`,
    "Reason for override": adjustments?.override?.comment ?? null,
    Excused: adjustments?.excusal?.comment ?? null,
    "Turn-in chosen by staff": adjustments?.pin
      ? (adjustments.pin.comment ?? "yes, with no comment")
      : null,
    Waived: waivers.join(", ") || null,
    "Comments on marks": commentsOnMarks(adjustments?.marks ?? []).join("; ") || null,
  });
  printResult(options, standing, facts);
  if (options.json || submissions.length === 0) return;
  const history = formatTable(submissions, [
    {
      heading: "Turn-in",
      cell: ({ id, number }) => `${id === grade?.submissionId ? "* " : ""}${number}`,
      align: "right",
    },
    { heading: "Received", cell: ({ receivedAt }) => time(receivedAt) },
    { heading: "Lateness", cell: (row) => describeLateness(row) },
    { heading: "File", cell: ({ fileName, byStaff }) => fileName + (byStaff ? " (by staff)" : "") },
    { heading: "Status", cell: ({ status, withdrawal }) => (withdrawal ? "withdrawn" : status) },
    { heading: "Score", cell: ({ score }) => score ?? null, align: "right" },
    { heading: "Diagnosis", cell: ({ diagnosis }) => diagnosis?.title ?? null },
  ]);
  print(`\n${history}`);
  if (grade?.submissionId) print("The turn-in that is marked * counts for the grade.");
}

/**
 * Sends a change to one student's grade or deadline, and prints their deadline, turn-ins and grade
 * after the change.
 */
export function changeAndShowGrade(
  options: ChangeOptions,
  send: (query: ChangeQuery) => Promise<StudentAssignment & WithEffects>,
): Promise<void> {
  return sendChange(options, send, (standing) => printStanding(standing, options));
}

/**
 * Finds a turn-in by its number or its id. If `numberOrId` is not given, it returns the turn-in
 * that counts, or else the newest.
 */
export function findTurnIn(standing: StudentAssignment, numberOrId?: string): SubmissionSummary {
  const { grade, person, assignment } = standing;
  const submissions = allSubmissionsOf(standing);
  const found =
    numberOrId === undefined
      ? (submissions.find(({ id }) => id === grade?.submissionId) ?? submissions[0])
      : submissions.find(({ id, number }) => id === numberOrId || String(number) === numberOrId);
  if (found !== undefined) return found;
  const which = numberOrId === undefined ? "" : ` ${numberOrId}`;
  throw new Failure(
    `${person.login} has no turn-in${which} of ${assignment.name}.`,
    submissions.length === 0
      ? null
      : `To see theirs, run umix grades show ${assignment.name} ${person.login}.`,
  );
}
