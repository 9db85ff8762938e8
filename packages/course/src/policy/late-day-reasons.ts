/** The sentences that say why late days paid, did not pay, or are not settled yet. */
import type { Grade } from "#protocol";
import { count, listAll } from "../wording.ts";
import { withoutScore } from "./grade.ts";
import type { TermWork } from "./work.ts";

const namesOf = (works: readonly TermWork[]): string[] =>
  works.map(({ assignment }) => assignment.name);

export function describeCap(cap: number): string {
  return cap === 0
    ? "Late days cannot be used on this assignment."
    : `At most ${count(cap, "late day")} can be used on this assignment.`;
}

/** `parts` are the assignments that share late days, and include `work`. */
export function describeSharing(work: TermWork, parts: readonly TermWork[]): string {
  const others = parts.filter((part) => part.assignment.name !== work.assignment.name);
  return `It shares its late days with ${listAll(namesOf(others))}.`;
}

/** Adds to a late grade's reason what only the whole term can tell. */
export function explainLateDays(
  grade: Grade,
  work: TermWork,
  parts: readonly TermWork[],
  allowed: number,
): Grade {
  const { lateDays, freeLateDays, penaltyPercent, score, reason } = grade;
  if (lateDays === 0) return grade;
  const sentences = [reason];
  // No late day is spent on a score of 0, however many are left.
  if (allowed > 0 && penaltyPercent > 0 && score !== 0) {
    sentences.push(whyNoMoreDays(freeLateDays, work.assignment.mostLateDays));
  }
  if (freeLateDays > 0 && parts.length > 1) sentences.push(describeSharing(work, parts));
  return { ...grade, reason: sentences.join(" ") };
}

function whyNoMoreDays(used: number, cap: number | null): string {
  if (used === cap) return describeCap(cap);
  return used === 0 ? "No late days were left." : "No more late days were left.";
}

/** The grade of an assignment whose late days depend on these earlier ones. */
export function waitingFor(unsettled: readonly TermWork[]): Grade {
  const sentences = unsettled.map(({ assignment: { name }, isHidden }) =>
    isHidden
      ? `This grade waits until the grades of ${name} are published, because ${name} may use late days that this one needs.`
      : `This grade waits until a turn-in for ${name} is graded, because ${name} may use late days that this one needs.`,
  );
  return { ...withoutScore("pending", sentences.join(" ")), waitsFor: namesOf(unsettled) };
}
