import * as z from "zod";
import { EVERYONE, INSTRUCTORS, STAFF, type Route } from "../route.ts";
import {
  assignmentChangesSchema,
  assignmentSchema,
  graderFilesSchema,
  graderVersionInputSchema,
  graderVersionSchema,
  kitSchema,
  newAssignmentSchema,
} from "../schemas/assignments.ts";
import { itemNameSchema, itemPointsSchema } from "../schemas/marks.ts";
import {
  assignmentParamsSchema as params,
  doneSchema,
  flagSchema,
  warningsSchema,
} from "../schemas/values.ts";

const assignmentWithWarningsSchema = assignmentSchema.extend({ warnings: warningsSchema });

const itemParams = params.extend({ item: itemNameSchema });

/**
 * The logins of the students who could still turn in with late days, and who lose that chance when
 * grades are published.
 */
const cutOff = z.array(z.string()).default([]);

/** The logins of the students whose grades are withheld until their extension ends. */
const withheld = z.array(z.string()).default([]);

/** The logins of the students whose extension has not ended. */
const extended = z.array(z.string()).default([]);

export const assignmentRoutes = {
  listAssignments: {
    summary: "The course's assignments, oldest first",
    method: "GET",
    path: "/assignments",
    roles: EVERYONE,
    response: z.object({ assignments: z.array(assignmentSchema) }),
  },
  createAssignment: {
    summary:
      "Add an assignment. By default it has the grader and time zone of the newest assignment",
    method: "POST",
    path: "/assignments",
    roles: INSTRUCTORS,
    body: newAssignmentSchema,
    creates: true,
    response: assignmentWithWarningsSchema,
  },
  getAssignment: {
    summary: "An assignment and its policy",
    method: "GET",
    path: "/assignments/:assignment",
    roles: EVERYONE,
    params,
    response: assignmentSchema,
  },
  updateAssignment: {
    summary:
      "Change an assignment. Late penalties are recomputed at once. Changing to a grader of another kind regrades all turn-ins, and needs `force` if any turn-in has scored points",
    method: "PATCH",
    path: "/assignments/:assignment",
    roles: INSTRUCTORS,
    params,
    query: z.object({ force: flagSchema }),
    body: assignmentChangesSchema,
    canChangeGrades: true,
    response: assignmentWithWarningsSchema,
  },
  removeAssignment: {
    summary:
      "Remove an assignment that has no turn-ins. `force` is needed if it has grade overrides, points given by hand, or students' drafts",
    method: "DELETE",
    path: "/assignments/:assignment",
    roles: INSTRUCTORS,
    params,
    query: z.strictObject({ force: flagSchema }),
    canChangeGrades: true,
    response: doneSchema,
  },
  setItem: {
    summary:
      "Add an item that staff mark by hand, or change its points. Its points are part of the assignment's maximum score",
    method: "PUT",
    path: "/assignments/:assignment/items/:item",
    roles: INSTRUCTORS,
    params: itemParams,
    body: z.strictObject({ points: itemPointsSchema }),
    canChangeGrades: true,
    response: assignmentWithWarningsSchema,
  },
  removeItem: {
    summary:
      "Remove an item. If students have marks for it, `force` is needed and the marks are deleted",
    method: "DELETE",
    path: "/assignments/:assignment/items/:item",
    roles: INSTRUCTORS,
    params: itemParams,
    query: z.strictObject({ force: flagSchema }),
    canChangeGrades: true,
    response: assignmentWithWarningsSchema,
  },
  getKit: {
    summary:
      "The starter files (kit) of the assignment's current grader. Students can fetch them once the assignment opens",
    method: "GET",
    path: "/assignments/:assignment/kit",
    roles: EVERYONE,
    params,
    response: kitSchema,
  },
  previewPublication: {
    summary:
      "Preview publishing the grades: the warnings, and the students who could still turn in",
    method: "GET",
    path: "/assignments/:assignment/publication",
    roles: STAFF,
    params,
    response: z.object({ cutOff, withheld, extended, warnings: warningsSchema }),
  },
  publishGrades: {
    summary:
      "Show students their grades and full reports, including hidden tests, and stop accepting turn-ins",
    method: "PUT",
    path: "/assignments/:assignment/publication",
    roles: INSTRUCTORS,
    params,
    body: z
      .strictObject({
        /**
         * If this is true, grades are published even before the deadline or the end of a student's
         * extension.
         */
        force: z.boolean().default(false),
        /**
         * If this is true, students whose extension has not ended can still turn in, and their
         * grades are published when it ends.
         */
        exceptExtended: z.boolean().default(false),
      })
      .prefault({}),
    canChangeGrades: true,
    response: assignmentWithWarningsSchema.extend({ cutOff, withheld }),
  },
  unpublishGrades: {
    summary: "Hide the published grades from students again",
    method: "DELETE",
    path: "/assignments/:assignment/publication",
    roles: INSTRUCTORS,
    params,
    canChangeGrades: true,
    response: assignmentSchema,
  },
} as const satisfies Record<string, Route>;

export const graderRoutes = {
  listGraders: {
    summary: "The stored grader versions, newest first",
    method: "GET",
    path: "/graders",
    roles: STAFF,
    response: z.object({ graders: z.array(graderVersionSchema) }),
  },
  publishGrader: {
    summary: "Check a grader and store it as a version. No assignment uses it yet",
    method: "POST",
    path: "/graders",
    roles: INSTRUCTORS,
    body: z.strictObject({ files: graderFilesSchema }),
    creates: true,
    response: graderVersionSchema.extend({ created: z.boolean(), warnings: z.array(z.string()) }),
  },
  getGrader: {
    summary: "A grader version with its files, the hidden programs included",
    method: "GET",
    path: "/graders/:version",
    roles: STAFF,
    params: z.object({ version: graderVersionInputSchema }),
    response: graderVersionSchema.extend({ files: graderFilesSchema }),
  },
} as const satisfies Record<string, Route>;
