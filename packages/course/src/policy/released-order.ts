/**
 * Finds the grades that release 1.1.0 computed differently, for staff who upgrade in mid-term. When
 * assignments had equal deadlines, that release spent late days on them in a different order on
 * each page. It also stopped the parts of an assignment from sharing late days if an extension gave
 * them different deadlines. The old grades are computed only for comparison.
 */
import { entryOf } from "../entry-of.ts";
import type { Grade } from "#protocol";
import { classDeadlineOf, ownDeadlineOf } from "./spending-order.ts";
import { gradeInOrder, gradeTerm, isSameGrade } from "./term.ts";
import type { TermWork } from "./work.ts";

interface CorrectedGrade {
  assignment: string;
  /**
   * The grade that release 1.1.0 showed in the assignment's list and export, and sent to the course
   * site.
   */
  inList: Grade;
  /** The grade that release 1.1.0 showed in the grade book and its export. */
  inBook: Grade;
  now: Grade;
}

/**
 * Computes the grades as release 1.1.0 did on a page about the assignment `viewed`. Of assignments
 * with equal deadlines, `viewed` used late days first, and the others followed in order of
 * creation.
 */
function gradesUnderOldOrder(
  allowed: number,
  works: readonly TermWork[],
  viewed: TermWork,
): Map<string, Grade> {
  const inOrder = [viewed, ...works.filter((work) => work !== viewed)].sort(
    (one, other) => ownDeadlineOf(one) - ownDeadlineOf(other),
  );
  const groups = Map.groupBy(inOrder, (work) => `${ownDeadlineOf(work)} ${work.kit}`);
  return gradeInOrder(allowed, [...groups.values()]).grades;
}

/**
 * Returns the student's grades that differ from those that release 1.1.0 showed. `works` must be in
 * the order in which their assignments were created.
 */
export function correctedGrades(allowed: number, works: readonly TermWork[]): CorrectedGrade[] {
  // In release 1.1.0, the grade book had the same grades as a page about the assignment that was
  // due first.
  const [dueFirst] = works.toSorted(
    (one, other) => classDeadlineOf(one.assignment) - classDeadlineOf(other.assignment),
  );
  if (dueFirst === undefined) return [];
  const book = gradesUnderOldOrder(allowed, works, dueFirst);
  const { grades } = gradeTerm(allowed, works);
  return works.flatMap((work) => {
    const { name } = work.assignment;
    const inList = entryOf(gradesUnderOldOrder(allowed, works, work), name);
    const inBook = entryOf(book, name);
    const now = entryOf(grades, name);
    return isSameGrade(inList, now) && isSameGrade(inBook, now)
      ? []
      : { assignment: name, inList, inBook, now };
  });
}
