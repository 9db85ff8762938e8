import * as z from "zod";
import { EVERYONE, STAFF, type Route } from "../route.ts";
import {
  gradeExportSchema,
  gradeSchema,
  overviewSchema,
  studentAssignmentSchema,
  studentRowSchema,
} from "../schemas/grades.ts";
import { markChangeSchema, MAX_ITEMS } from "../schemas/marks.ts";
import {
  assignmentParamsSchema,
  commentSchema,
  idSchema,
  lineSchema,
  assignmentAndLoginParamsSchema,
  timeInputSchema,
  warningsSchema,
} from "../schemas/values.ts";

export const gradeRoutes = {
  getOverview: {
    summary: "The class's counts, scores, pass rates and commonest mistakes in an assignment",
    method: "GET",
    path: "/assignments/:assignment/overview",
    roles: STAFF,
    params: assignmentParamsSchema,
    response: overviewSchema,
  },
  listStudents: {
    summary: "Every active student with their grade, sorted by login",
    method: "GET",
    path: "/assignments/:assignment/students",
    roles: STAFF,
    params: assignmentParamsSchema,
    query: z.strictObject({
      /** Lists only the students whose counted turn-in did not pass this test. */
      failedTest: lineSchema(300).optional(),
    }),
    response: z.object({ students: z.array(studentRowSchema), warnings: warningsSchema }),
  },
  listCorrectedGrades: {
    summary:
      "The grades that version 1.1.0 computed differently from this version, sorted by login",
    method: "GET",
    path: "/grade-book/corrected",
    roles: STAFF,
    response: z.object({
      grades: z.array(
        z.object({
          login: z.string(),
          name: z.string(),
          assignment: z.string(),
          /**
           * The grade that release 1.1.0 showed in the assignment's list and export, and sent to
           * the course site.
           */
          inList: gradeSchema,
          /** The grade that release 1.1.0 showed in the grade book and its export. */
          inBook: gradeSchema,
          now: gradeSchema,
        }),
      ),
    }),
  },
  getStanding: {
    summary: "One student's deadline, history and grade",
    method: "GET",
    path: "/assignments/:assignment/students/:login",
    roles: STAFF,
    rolesForSelf: EVERYONE,
    params: assignmentAndLoginParamsSchema,
    response: studentAssignmentSchema,
  },
  listOwnStandings: {
    summary: "The caller's own deadline, history and grade in every assignment, oldest first",
    method: "GET",
    path: "/me/standings",
    roles: EVERYONE,
    response: z.object({ standings: z.array(studentAssignmentSchema) }),
  },
  markNewsSeen: {
    summary: "Record that the caller has been shown these unread items (`news`) of an assignment",
    method: "POST",
    path: "/assignments/:assignment/seen-news",
    roles: EVERYONE,
    params: assignmentParamsSchema,
    body: z.strictObject({ ids: z.array(z.string().max(100)).max(10_000) }),
    response: z.object({}),
  },
  exportGrades: {
    summary:
      "The grades as CSV, or as a grade book for Canvas. `column` is the heading of the Canvas column that holds the scores",
    method: "GET",
    path: "/assignments/:assignment/export",
    roles: STAFF,
    params: assignmentParamsSchema,
    query: z.strictObject({
      format: z.enum(["csv", "canvas"]).default("csv"),
      /** The score of a student who turned nothing in. */
      missing: z.enum(["empty", "zero"]).default("empty"),
      column: lineSchema(300).min(1).optional(),
      /** Adds a column to the CSV export for the points of each rubric heading, or of each test. */
      breakdown: z.enum(["headings", "tests"]).optional(),
    }),
    response: gradeExportSchema,
  },
  downloadCounted: {
    summary: "A zip archive of each student's counted turn-in, stored as LOGIN/FILE",
    method: "GET",
    path: "/assignments/:assignment/archive",
    roles: STAFF,
    params: assignmentParamsSchema,
    response: "file",
  },
} as const satisfies Record<string, Route>;

const STUDENT_PATH = "/assignments/:assignment/students/:login";
const adjustment = {
  roles: STAFF,
  params: assignmentAndLoginParamsSchema,
  canChangeGrades: true,
  response: studentAssignmentSchema,
} as const;
const waiver = {
  ...adjustment,
  path: `${STUDENT_PATH}/waivers/:rule`,
  params: assignmentAndLoginParamsSchema.extend({ rule: lineSchema(100) }),
};
const withdrawal = {
  ...adjustment,
  path: `${STUDENT_PATH}/withdrawals/:id`,
  params: assignmentAndLoginParamsSchema.extend({ id: idSchema }),
};

export const adjustmentRoutes = {
  setExtension: {
    ...adjustment,
    summary: "Give a student a deadline of their own",
    method: "PUT",
    path: `${STUDENT_PATH}/extension`,
    body: z.strictObject({
      due: timeInputSchema,
      closes: timeInputSchema.nullable().optional(),
      comment: commentSchema.optional(),
    }),
  },
  removeExtension: {
    ...adjustment,
    summary: "Revoke an extension",
    method: "DELETE",
    path: `${STUDENT_PATH}/extension`,
  },
  setPin: {
    ...adjustment,
    summary: "Choose which turn-in counts for the student's grade",
    method: "PUT",
    path: `${STUDENT_PATH}/pin`,
    body: z.strictObject({ submissionId: idSchema, comment: commentSchema.optional() }),
  },
  removePin: {
    ...adjustment,
    summary: "Let the policy choose the turn-in again",
    method: "DELETE",
    path: `${STUDENT_PATH}/pin`,
  },
  setOverride: {
    ...adjustment,
    summary: "Set a grade by hand",
    method: "PUT",
    path: `${STUDENT_PATH}/override`,
    body: z.strictObject({
      score: z.number().min(0).max(1_000_000),
      comment: commentSchema,
      /** With false, a score above full marks is refused with `needs-force`. */
      force: z.boolean().default(true),
    }),
  },
  removeOverride: {
    ...adjustment,
    summary: "Go back to the computed grade",
    method: "DELETE",
    path: `${STUDENT_PATH}/override`,
  },
  setMarks: {
    ...adjustment,
    summary:
      "Give, change or remove points by hand. Marks that the request does not list are unchanged",
    method: "PATCH",
    path: `${STUDENT_PATH}/marks`,
    body: z.strictObject({ marks: z.array(markChangeSchema).max(MAX_ITEMS + 1) }),
  },
  setExcusal: {
    ...adjustment,
    summary:
      "Excuse a student. The assignment is left out of their percentage, and never counts as zero",
    method: "PUT",
    path: `${STUDENT_PATH}/excusal`,
    body: z.strictObject({ comment: commentSchema }),
  },
  removeExcusal: {
    ...adjustment,
    summary: "Make the assignment count for the student again",
    method: "DELETE",
    path: `${STUDENT_PATH}/excusal`,
  },
  setWaiver: {
    ...waiver,
    summary: "Waive a rule's deduction for a student",
    method: "PUT",
    body: z.strictObject({ comment: commentSchema }),
  },
  removeWaiver: { ...waiver, summary: "Revoke a waiver", method: "DELETE" },
  withdrawSubmission: {
    ...withdrawal,
    summary: "Withdraw a turn-in. It is kept, but no longer counts or shows to the student",
    method: "PUT",
    body: z.strictObject({ comment: commentSchema }),
  },
  restoreSubmission: { ...withdrawal, summary: "Bring a withdrawn turn-in back", method: "DELETE" },
} as const satisfies Record<string, Route>;
