/** The data from which a student's grades are computed. */
import type { Adjustments, Policy, SubmissionStatus } from "#protocol";

export interface TurnIn {
  id: string;
  /** The number that the student sees, which is 1 for their first turn-in. */
  number: number;
  /** ISO 8601, or milliseconds since 1970. Milliseconds are quicker to load for a whole class. */
  receivedAt: string | number;
  /** The status of the whole grading, with its public and its hidden tests. */
  status: SubmissionStatus;
  /** The status of the public tests. It is absent or null until they have a report. */
  publicStatus?: "graded" | "rejected" | null;
  /**
   * The score, with the points restored for any deductions that staff waived for this student. It
   * is null if there is no report yet.
   */
  score: number | null;
}

/** One student's work on one assignment. */
export interface AssignmentWork {
  assignment: Policy & { name: string; maxScore: number };
  /**
   * The number of the students' kit (their starter files). Assignments with the same number are
   * parts of one assignment. For example, pa3 and pa3-road both have kit 3.
   */
  kit: number;
  adjustments: Adjustments;
  /** The turn-ins that are not withdrawn, in any order. */
  turnIns: readonly TurnIn[];
  /**
   * True if this work's scores are hidden from the person who will see the result. The count of
   * remaining late days must then not depend on the scores, because it could reveal which turn-in
   * scored best. `asSeenBy` sets this field.
   */
  areScoresHidden?: boolean;
  /**
   * True if the class's grades are published, but this student's grade is withheld until their
   * extension ends.
   */
  isWithheld?: boolean;
}

export const NO_ADJUSTMENTS: Adjustments = {
  extension: null,
  pin: null,
  override: null,
  waivers: [],
  marks: [],
  excusal: null,
};

/** Returns when the turn-in was received, in milliseconds since 1970. */
export function timeOf({ receivedAt }: Pick<TurnIn, "receivedAt">): number {
  return typeof receivedAt === "number" ? receivedAt : Date.parse(receivedAt);
}

export function inOrderOfArrival<T extends Pick<TurnIn, "receivedAt" | "number">>(
  turnIns: readonly T[],
): T[] {
  return turnIns.toSorted((one, other) => timeOf(one) - timeOf(other) || one.number - other.number);
}
