import type { Person } from "#protocol";

/**
 * The cells that identify a student in Canvas's grade book. An export must repeat them exactly.
 * This type is stored as JSON, so its fields must not be renamed.
 */
export interface CanvasIdentity {
  /** The cell in the Student column, which is the student's name as Canvas writes it. */
  student: string;
  id: string;
  sisUserId: string;
  sisLoginId: string;
  section: string;
  /**
   * Canvas's ids for the assignments from which the student is excused ("EX" in Canvas's grade
   * book). It is absent until a grade book has been imported.
   */
  excused?: string[];
}

/**
 * An assignment in Canvas's grade book. This type is stored as JSON, so its fields must not be
 * renamed.
 */
export interface CanvasColumn {
  /** The heading ends in Canvas's id for the assignment, as in "PA1 (5001)". */
  heading: string;
  pointsPossible: number | null;
}

/** A person in the course, with the cells that identify them in Canvas if those are known. */
export type Member = Person & { canvas: CanvasIdentity | null };
