/** The facts that a student's grades follow from. */
import type { Adjustments, Policy, SubmissionStatus } from "#protocol";

export interface TurnIn {
  id: string;
  /** As the student knows it: 1 for their first. */
  number: number;
  /** ISO 8601, or milliseconds since 1970, which a whole class's turn-ins are quicker to give. */
  receivedAt: string | number;
  /** Of both phases of the grading in force. */
  status: SubmissionStatus;
  /** Of the public phase. It is absent or null until that has a report. */
  publicStatus?: "graded" | "rejected" | null;
  /** After the student's waivers. Null without a report. */
  score: number | null;
}

/** One student's work on one assignment. */
export interface TermWork {
  assignment: Policy & { name: string; maxScore: number };
  /** The parts of an assignment, such as the two files of assignment 3, have the same kit. */
  kit: number;
  adjustments: Adjustments;
  /** In any order, and without the withdrawn ones. */
  turnIns: readonly TurnIn[];
  /** The viewer may not learn its scores, not even through the balance. `asSeenBy` sets this. */
  isHidden?: boolean;
}

export const NO_ADJUSTMENTS: Adjustments = {
  extension: null,
  pin: null,
  override: null,
  waivers: [],
  marks: [],
  excusal: null,
};

/** In milliseconds since 1970. */
export function timeOf({ receivedAt }: Pick<TurnIn, "receivedAt">): number {
  return typeof receivedAt === "number" ? receivedAt : Date.parse(receivedAt);
}

/** Oldest first. */
export function inOrderOfArrival<T extends Pick<TurnIn, "receivedAt" | "number">>(
  turnIns: readonly T[],
): T[] {
  return turnIns.toSorted((one, other) => timeOf(one) - timeOf(other) || one.number - other.number);
}
