/**
 * Finds the grades that release 1.1.0 computed differently, for staff who upgrade in mid-term. When
 * assignments had equal deadlines, that release spent late days on them in an order that depended
 * on which page was being viewed. It also stopped the parts of an assignment from sharing late days
 * if an extension gave them different deadlines. The old grades are computed only for comparison.
 */
import { getOrThrow } from "../get-or-throw.ts";
import type { Grade } from "#protocol";
import { classDeadlineOf, ownDeadlineOf } from "./spending-order.ts";
import { gradeInOrder, gradeTerm, isSameGrade } from "./term.ts";
import type { AssignmentWork } from "./work.ts";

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
  lateDayAllowance: number,
  works: readonly AssignmentWork[],
  viewed: AssignmentWork,
): Map<string, Grade> {
  const inOrder = [viewed, ...works.filter((work) => work !== viewed)].sort(
    (one, other) => ownDeadlineOf(one) - ownDeadlineOf(other),
  );
  const groups = Map.groupBy(inOrder, (work) => `${ownDeadlineOf(work)} ${work.kit}`);
  return gradeInOrder(lateDayAllowance, [...groups.values()]).grades;
}

/**
 * Returns the student's grades that differ from those that release 1.1.0 showed. `works` must be in
 * the order in which their assignments were created.
 */
export function gradesChangedSinceRelease110(
  lateDayAllowance: number,
  works: readonly AssignmentWork[],
): CorrectedGrade[] {
  // In release 1.1.0, the grade book had the same grades as a page about the assignment that was
  // due first.
  const [dueFirst] = works.toSorted(
    (one, other) => classDeadlineOf(one.assignment) - classDeadlineOf(other.assignment),
  );
  if (dueFirst === undefined) return [];
  const book = gradesUnderOldOrder(lateDayAllowance, works, dueFirst);
  const { grades } = gradeTerm(lateDayAllowance, works);
  return works.flatMap((work) => {
    const { name } = work.assignment;
    const inList = getOrThrow(gradesUnderOldOrder(lateDayAllowance, works, work), name);
    const inBook = getOrThrow(book, name);
    const now = getOrThrow(grades, name);
    return isSameGrade(inList, now) && isSameGrade(inBook, now)
      ? []
      : { assignment: name, inList, inBook, now };
  });
}
