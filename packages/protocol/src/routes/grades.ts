import * as z from "zod";
import { EVERYONE, STAFF, type Route } from "../route.ts";
import {
  gradeExportSchema,
  gradeSchema,
  overviewSchema,
  standingSchema,
  studentRowSchema,
} from "../schemas/grades.ts";
import { markChangeSchema, MOST_ITEMS } from "../schemas/marks.ts";
import {
  assignmentParamsSchema,
  commentSchema,
  idSchema,
  lineSchema,
  standingParamsSchema,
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
    summary: "Every active student with their grade, by login",
    method: "GET",
    path: "/assignments/:assignment/students",
    roles: STAFF,
    params: assignmentParamsSchema,
    query: z.strictObject({
      /** Lists only the students whose turn-in that counts has this test and did not pass it. */
      failedTest: lineSchema(300).optional(),
    }),
    response: z.object({ students: z.array(studentRowSchema), warnings: warningsSchema }),
  },
  listCorrectedGrades: {
    summary: "The grades that release 1.1.0 gave differently, by login",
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
    params: standingParamsSchema,
    response: standingSchema,
  },
  listOwnStandings: {
    summary: "The caller's own deadline, history and grade in every assignment, oldest first",
    method: "GET",
    path: "/me/standings",
    roles: EVERYONE,
    response: z.object({ standings: z.array(standingSchema) }),
  },
  markNewsSeen: {
    summary: "Note that the caller has been shown these items of their standing's `news`",
    method: "POST",
    path: "/assignments/:assignment/seen-news",
    roles: EVERYONE,
    params: assignmentParamsSchema,
    body: z.strictObject({ ids: z.array(z.string().max(100)).max(10_000) }),
    response: z.object({}),
  },
  exportGrades: {
    summary: "The grades as CSV, or as a grade book for Canvas, where `column` heads the scores",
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
    summary: "The files that count, as LOGIN/FILE in a zip archive",
    method: "GET",
    path: "/assignments/:assignment/archive",
    roles: STAFF,
    params: assignmentParamsSchema,
    response: "file",
  },
} as const satisfies Record<string, Route>;

const STUDENT = "/assignments/:assignment/students/:login";
const adjustment = {
  roles: STAFF,
  params: standingParamsSchema,
  movesGrades: true,
  response: standingSchema,
} as const;
const waiver = {
  ...adjustment,
  path: `${STUDENT}/waivers/:rule`,
  params: standingParamsSchema.extend({ rule: lineSchema(100) }),
};
const withdrawal = {
  ...adjustment,
  path: `${STUDENT}/withdrawals/:id`,
  params: standingParamsSchema.extend({ id: idSchema }),
};

export const adjustmentRoutes = {
  setExtension: {
    ...adjustment,
    summary: "Give a student a deadline of their own",
    method: "PUT",
    path: `${STUDENT}/extension`,
    body: z.strictObject({
      due: timeInputSchema,
      closes: timeInputSchema.nullable().optional(),
      comment: commentSchema.optional(),
    }),
  },
  removeExtension: {
    ...adjustment,
    summary: "Take an extension back",
    method: "DELETE",
    path: `${STUDENT}/extension`,
  },
  setPin: {
    ...adjustment,
    summary: "Make one turn-in count",
    method: "PUT",
    path: `${STUDENT}/pin`,
    body: z.strictObject({ submissionId: idSchema, comment: commentSchema.optional() }),
  },
  removePin: {
    ...adjustment,
    summary: "Let the policy choose the turn-in again",
    method: "DELETE",
    path: `${STUDENT}/pin`,
  },
  setOverride: {
    ...adjustment,
    summary: "Set a grade by hand",
    method: "PUT",
    path: `${STUDENT}/override`,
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
    path: `${STUDENT}/override`,
  },
  setMarks: {
    ...adjustment,
    summary: "Give, change or remove marks by hand. Those that are not listed stay",
    method: "PATCH",
    path: `${STUDENT}/marks`,
    body: z.strictObject({ marks: z.array(markChangeSchema).max(MOST_ITEMS + 1) }),
  },
  setExcusal: {
    ...adjustment,
    summary:
      "Excuse a student. The assignment is left out of their percentage, and never counts as zero",
    method: "PUT",
    path: `${STUDENT}/excusal`,
    body: z.strictObject({ comment: commentSchema }),
  },
  removeExcusal: {
    ...adjustment,
    summary: "Make the assignment count for the student again",
    method: "DELETE",
    path: `${STUDENT}/excusal`,
  },
  setWaiver: {
    ...waiver,
    summary: "Waive a rule's deduction for a student",
    method: "PUT",
    body: z.strictObject({ comment: commentSchema }),
  },
  removeWaiver: { ...waiver, summary: "Take a waiver back", method: "DELETE" },
  withdrawSubmission: {
    ...withdrawal,
    summary: "Withdraw a turn-in. It is kept, but no longer counts or shows to the student",
    method: "PUT",
    body: z.strictObject({ comment: commentSchema }),
  },
  restoreSubmission: { ...withdrawal, summary: "Bring a withdrawn turn-in back", method: "DELETE" },
} as const satisfies Record<string, Route>;
