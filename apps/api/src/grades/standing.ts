import { deadlineOf, gradeOf, seesHiddenResults, whyClosed } from "#course";
import type { Standing } from "#protocol";
import type { Database, StoredPerson } from "#store";
import { summarize, type Viewing } from "./submission-view.ts";
import { loadWork } from "./work.ts";

export async function describeStanding(
  db: Database,
  person: StoredPerson,
  viewing: Viewing,
  now: Date,
): Promise<Standing> {
  const { assignment, role } = viewing;
  const { adjustments, submissions } = await loadWork(db, assignment.name, person.id);
  const { extension } = adjustments;
  const standing: Standing = {
    person,
    assignment,
    deadline: deadlineOf(assignment, extension),
    closedBecause:
      person.role === "student" ? whyClosed(assignment, extension, now.toISOString()) : null,
    submissions: submissions.map((submission) => summarize(submission, extension, viewing)),
  };
  if (!seesHiddenResults(role, assignment)) return standing;
  return { ...standing, adjustments, grade: gradeOf(assignment, adjustments, submissions) };
}
