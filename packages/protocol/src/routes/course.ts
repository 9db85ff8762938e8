import * as z from "zod";
import { EVERYONE, INSTRUCTORS, STAFF, type Route } from "../route.ts";
import { gradeExportSchema } from "../schemas/grades.ts";
import {
  courseSettingsSchema,
  gradeBookSchema,
  knownSolutionSchema,
  MAX_KNOWN_SOLUTIONS,
  regradeRequestSchema,
  regradeRequestTransitionSchema,
  turnInSimilaritySchema,
} from "../schemas/term.ts";
import {
  assignmentParamsSchema,
  commentSchema,
  flagSchema,
  idSchema,
  lineSchema,
  loginSchema,
  warningsSchema,
} from "../schemas/values.ts";
import { daysSchema } from "../settings.ts";

const requestParams = z.object({ id: z.coerce.number<number>().pipe(z.int32()) });
/** A comment's id, and the number of turn-ins that it is on or was removed from. */
const commentResultSchema = z.object({ id: z.string(), turnIns: z.int() });

const knownSolutions = {
  path: "/assignments/:assignment/known-solutions",
  roles: STAFF,
  params: assignmentParamsSchema,
  response: z.object({ names: z.array(z.string()) }),
} as const;

/**
 * The routes for the course's settings, the grade book, regrade requests, comments and the
 * similarity check.
 */
export const courseRoutes = {
  getCourseSettings: {
    summary:
      "The course's settings: each student's allowance of late days, and for how many days regrade requests are accepted",
    method: "GET",
    path: "/course",
    roles: EVERYONE,
    response: courseSettingsSchema,
  },
  updateCourseSettings: {
    summary: "Change the course's settings. Grades are recomputed at once",
    method: "PATCH",
    path: "/course",
    roles: INSTRUCTORS,
    body: courseSettingsSchema.partial().strict(),
    canChangeGrades: true,
    response: courseSettingsSchema,
  },
  setExtraLateDays: {
    summary: "Set one student's extra late days, on top of the course's allowance",
    method: "PUT",
    path: "/people/:login/late-days",
    roles: STAFF,
    params: z.object({ login: loginSchema }),
    body: z.strictObject({ extra: daysSchema }),
    canChangeGrades: true,
    response: z.object({ extra: z.int(), allowed: z.int() }),
  },
  getGradeBook: {
    summary: "The grade of every active student in every assignment",
    method: "GET",
    path: "/grade-book",
    roles: STAFF,
    response: gradeBookSchema,
  },
  exportGradeBook: {
    summary: "The grade book as CSV. The format for Canvas has only the published assignments",
    method: "GET",
    path: "/grade-book/export",
    roles: STAFF,
    query: z.strictObject({
      format: z.enum(["csv", "canvas"]).default("csv"),
      missing: z.enum(["empty", "zero"]).default("empty"),
    }),
    response: gradeExportSchema,
  },
  listRequests: {
    summary: "Regrade requests, oldest first. A student gets their own",
    method: "GET",
    path: "/requests",
    roles: EVERYONE,
    query: z.strictObject({
      assignment: assignmentParamsSchema.shape.assignment.optional(),
      includeResolved: flagSchema,
    }),
    response: z.object({ requests: z.array(regradeRequestSchema) }),
  },
  getRequest: {
    summary: "One regrade request",
    method: "GET",
    path: "/requests/:id",
    roles: EVERYONE,
    params: requestParams,
    response: regradeRequestSchema,
  },
  openRequest: {
    summary: "Open a regrade request about the caller's own published grade",
    method: "POST",
    path: "/assignments/:assignment/requests",
    roles: EVERYONE,
    params: assignmentParamsSchema,
    body: z.strictObject({ text: commentSchema, topic: lineSchema(300).min(1).optional() }),
    acceptsIdempotencyKey: true,
    creates: true,
    response: regradeRequestSchema,
  },
  answerRequest: {
    summary:
      "Add a message to a regrade request, or resolve or reopen it. With `lastSeen`, it is resolved only if nobody has written since that message",
    method: "POST",
    path: "/requests/:id/messages",
    roles: EVERYONE,
    params: requestParams,
    body: z
      .strictObject({
        text: commentSchema.optional(),
        change: regradeRequestTransitionSchema.optional(),
        lastSeen: z.int().optional(),
      })
      .refine(
        ({ text, change }) => text ?? change,
        "Write a message, or resolve or reopen the request.",
      ),
    acceptsIdempotencyKey: true,
    creates: true,
    response: regradeRequestSchema.extend({ warnings: warningsSchema }),
  },
  addComment: {
    summary: "Comment on a turn-in, or on one of its lines",
    method: "POST",
    path: "/submissions/:id/comments",
    roles: STAFF,
    params: z.object({ id: z.string() }),
    body: z.strictObject({ text: commentSchema, line: z.int32().min(1).optional() }),
    acceptsIdempotencyKey: true,
    creates: true,
    response: commentResultSchema,
  },
  commentOnDiagnosis: {
    summary:
      "Comment on every present or future turn-in with this diagnosis, at the line that its diagnosis names. `turnIns` includes only the turn-ins that count for a grade",
    method: "POST",
    path: "/assignments/:assignment/comments",
    roles: STAFF,
    params: assignmentParamsSchema,
    body: z.strictObject({ text: commentSchema, diagnosis: lineSchema(100).min(1) }),
    creates: true,
    response: commentResultSchema.extend({ warnings: warningsSchema }),
  },
  listSharedComments: {
    summary:
      "The comments that are attached to a diagnosis, and how many students currently have each",
    method: "GET",
    path: "/comments",
    roles: STAFF,
    query: z.strictObject({ assignment: assignmentParamsSchema.shape.assignment.optional() }),
    response: z.object({
      comments: z.array(
        commentResultSchema.extend({
          assignment: z.string(),
          diagnosis: z.string(),
          text: z.string(),
        }),
      ),
    }),
  },
  removeComment: {
    summary: "Remove a comment for the student of one turn-in, or for all who have it",
    method: "DELETE",
    path: "/comments/:id",
    roles: STAFF,
    params: z.object({ id: idSchema }),
    query: z.strictObject({ submissionId: idSchema.optional() }),
    response: commentResultSchema,
  },
  listKnownSolutions: {
    ...knownSolutions,
    summary: "The names of the known solutions that the turn-ins are also compared with",
    method: "GET",
  },
  setKnownSolutions: {
    ...knownSolutions,
    summary: "Store known solutions with the assignment, in place of any earlier ones",
    method: "PUT",
    body: z.strictObject({ files: z.array(knownSolutionSchema).min(1).max(MAX_KNOWN_SOLUTIONS) }),
  },
  removeKnownSolutions: {
    ...knownSolutions,
    summary: "Remove all of the assignment's known solutions",
    method: "DELETE",
  },
  findSimilar: {
    summary: "Compare the students' turn-ins, and list the pairs that are alike",
    method: "POST",
    path: "/assignments/:assignment/similarity",
    roles: STAFF,
    params: assignmentParamsSchema,
    query: z.object({ includeEarlier: flagSchema }),
    response: turnInSimilaritySchema,
  },
} as const satisfies Record<string, Route>;
