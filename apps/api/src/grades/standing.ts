/** Builds a student's standing, which is their deadline, turn-ins and grade in one assignment. */
import {
  costOfTurningIn,
  deadlineOf,
  endOfExtension,
  entryOf,
  isStillWorking,
  lateDayRule,
  pinnedTurnIn,
  seesHiddenResults,
  warningsAboutMarks,
  warningsAboutOrderOfPublishing,
  warningsAboutStudent,
  whyClosed,
} from "#course";
import type { Standing } from "#protocol";
import { countUnsharedComments, type Database, type StoredPerson } from "#store";
import { assignmentAsPublishedTo } from "./own-assignment.ts";
import { readRegradeRequestDeadline } from "./request-time.ts";
import { summarizeInTerm, type ViewerContext } from "./submission-view.ts";
import { loadTerm } from "./term.ts";
import { loadWork } from "./work.ts";

const WITHHELD =
  "Grades are published for the rest of the class. This student's grade is withheld until their extension ends.";

async function listTurnInsWithComments(
  db: Database,
  turnIns: { id: string; number: number }[],
): Promise<Standing["otherComments"]> {
  const counts = await countUnsharedComments(
    db,
    turnIns.map(({ id }) => id),
  );
  return turnIns.flatMap(({ id, number }) => {
    const count = counts.get(id);
    return count === undefined ? [] : { id, number, count };
  });
}

export async function describeStanding(
  db: Database,
  person: StoredPerson,
  { assignment: forClass, role, signer }: ViewerContext,
  now: Date,
): Promise<Standing> {
  const assignment = await assignmentAsPublishedTo(db, forClass, person.id);
  const viewing = { assignment, role, signer };
  const work = await loadWork(db, assignment, person.id);
  const term = await loadTerm(db, person.id, role, assignment.name);
  // `allowed` and `left` are numbers of late days.
  const { grades, allowed, left } = term;
  const { storedAdjustments: adjustments, standingExtensionDays, turnIns } = work;
  const { extension } = work.adjustments;
  const { isWithheld } = entryOf(term.works, assignment.name);
  const deadline = deadlineOf(assignment, extension);
  // A withheld grade is published when the extension ends. Publishing closes turn-ins, so that is
  // also the student's closing time.
  if (isWithheld && extension !== null) deadline.closesAt = endOfExtension(assignment, extension);
  const closedBecause =
    person.role === "student" ? whyClosed(assignment, extension, now.toISOString()) : null;
  const lateCost = costOfTurningIn(
    allowed,
    [...term.works.values()],
    assignment.name,
    now.toISOString(),
  );
  const standing: Standing = {
    person,
    assignment,
    deadline,
    closedBecause,
    lateCost: closedBecause === null ? lateCost : null,
    lateDays: { allowed, left },
    standingExtensionDays,
    lateDayRule: lateDayRule(assignment, allowed),
    requestsCloseAt: await readRegradeRequestDeadline(db, assignment, person.id),
    submissions: turnIns.map((submission) => summarizeInTerm(submission, term, viewing)),
  };
  if (!seesHiddenResults(role, assignment)) return standing;
  const grade = entryOf(grades, assignment.name);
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
    withdrawn: work.withdrawn.map((submission) => summarizeInTerm(submission, term, viewing)),
    warnings: [
      ...warningsAboutStudent(assignment, work),
      ...(isWithheld && isStillWorking({ ...work, assignment }, now.toISOString())
        ? [WITHHELD]
        : []),
      ...warningsAboutMarks({ grade, adjustments }),
      ...(assignment.publishedAt ? warningsAboutOrderOfPublishing(assignment.name, [term]) : []),
    ],
  };
}
