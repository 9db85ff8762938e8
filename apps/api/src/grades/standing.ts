/** Builds a student's standing, which is their deadline, turn-ins and grade in one assignment. */
import {
  describeLateCost,
  deadlineOf,
  endOfExtension,
  getOrThrow,
  hasRunningExtensionAndIsNotExcused,
  describeLateDayRule,
  pinnedTurnIn,
  seesHiddenResults,
  warningsAboutMarks,
  warningsAboutOrderOfPublishing,
  warningsAboutStudent,
  whyClosed,
  withNotDue,
} from "#course";
import type { StudentAssignment } from "#protocol";
import { countUnsharedComments, type Database, type StoredPerson } from "#store";
import { assignmentAsPublishedTo } from "./own-assignment.ts";
import { readRegradeRequestDeadline } from "./request-time.ts";
import { summarizeInTerm, type ViewerContext } from "./submission-view.ts";
import { loadStudentTermGrades } from "./term.ts";
import { loadStudentAssignment } from "./student-assignment.ts";

const WITHHELD_GRADE_WARNING =
  "Grades are published for the rest of the class. This student's grade is withheld until their extension ends.";

async function listTurnInsWithComments(
  db: Database,
  turnIns: { id: string; number: number }[],
): Promise<StudentAssignment["otherComments"]> {
  const counts = await countUnsharedComments(
    db,
    turnIns.map(({ id }) => id),
  );
  return turnIns.flatMap(({ id, number }) => {
    const count = counts.get(id);
    return count === undefined ? [] : { id, number, count };
  });
}

export async function loadStanding(
  db: Database,
  person: StoredPerson,
  { assignment: classWideAssignment, role, signer }: ViewerContext,
  now: Date,
): Promise<StudentAssignment> {
  const assignment = await assignmentAsPublishedTo(db, classWideAssignment, person.id);
  const viewer = { assignment, role, signer };
  const work = await loadStudentAssignment(db, assignment, person.id);
  const term = await loadStudentTermGrades(db, person.id, role, assignment.name);
  // `left` is the number of late days that the student has left.
  const { grades, lateDayAllowance, left } = term;
  const { storedAdjustments: adjustments, standingExtensionDays, turnIns } = work;
  const { extension } = work.adjustments;
  const { isWithheld } = getOrThrow(term.works, assignment.name);
  const deadline = deadlineOf(assignment, extension);
  // A withheld grade is published when the extension ends. Publishing closes turn-ins, so that is
  // also the student's closing time.
  if (isWithheld && extension !== null) deadline.closesAt = endOfExtension(assignment, extension);
  const closedBecause =
    person.role === "student" ? whyClosed(assignment, extension, now.toISOString()) : null;
  const lateCost = describeLateCost(
    lateDayAllowance,
    [...term.works.values()],
    assignment.name,
    now.toISOString(),
  );
  const standing: StudentAssignment = {
    person,
    assignment,
    deadline,
    closedBecause,
    lateCost: closedBecause === null ? lateCost : null,
    lateDays: { allowed: lateDayAllowance, left },
    standingExtensionDays,
    lateDayRule: describeLateDayRule(assignment, lateDayAllowance),
    requestsCloseAt: await readRegradeRequestDeadline(db, assignment, person.id),
    submissions: turnIns.map((submission) => summarizeInTerm(submission, term, viewer)),
  };
  if (!seesHiddenResults(role, assignment)) return standing;
  const grade = withNotDue(getOrThrow(grades, assignment.name), assignment, extension, now);
  const others = turnIns.filter(({ id }) => id !== grade.submissionId);
  const otherComments = await listTurnInsWithComments(db, others);
  if (role === "student") {
    // A pin is staff's choice of the turn-in that counts. It is hidden if that turn-in has been
    // withdrawn, because students are not shown withdrawn turn-ins.
    const pin = pinnedTurnIn(work) === undefined ? null : adjustments.pin;
    return { ...standing, grade, otherComments, adjustments: { ...adjustments, pin } };
  }
  return {
    ...standing,
    grade,
    otherComments,
    adjustments,
    withdrawn: work.withdrawn.map((submission) => summarizeInTerm(submission, term, viewer)),
    warnings: [
      ...warningsAboutStudent(assignment, work),
      ...(isWithheld &&
      hasRunningExtensionAndIsNotExcused({ ...work, assignment }, now.toISOString())
        ? [WITHHELD_GRADE_WARNING]
        : []),
      ...warningsAboutMarks({ grade, adjustments }),
      ...(assignment.publishedAt ? warningsAboutOrderOfPublishing(assignment.name, [term]) : []),
    ],
  };
}
