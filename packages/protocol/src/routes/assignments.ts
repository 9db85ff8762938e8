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

const changedSchema = assignmentSchema.extend({ warnings: warningsSchema });

const itemParams = params.extend({ item: itemNameSchema });

/** The logins of the students who could still use late days, until publishing closes the assignment. */
const cutOff = z.array(z.string()).default([]);

/** The logins of the students from whom the published grades are withheld until their extension ends. */
const withheld = z.array(z.string()).default([]);

/** The logins of the students whose extension still runs. */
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
    response: changedSchema,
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
      "Change an assignment. Late penalties are recomputed at once. Changing to a grader of another kind regrades all turn-ins, and needs `force` if any has points",
    method: "PATCH",
    path: "/assignments/:assignment",
    roles: INSTRUCTORS,
    params,
    query: z.object({ force: flagSchema }),
    body: assignmentChangesSchema,
    movesGrades: true,
    response: changedSchema,
  },
  removeAssignment: {
    summary:
      "Remove an assignment that has no turn-ins. With overrides, marks or students' drafts it needs `force`",
    method: "DELETE",
    path: "/assignments/:assignment",
    roles: INSTRUCTORS,
    params,
    query: z.strictObject({ force: flagSchema }),
    movesGrades: true,
    response: doneSchema,
  },
  setItem: {
    summary:
      "Add an item that staff mark by hand, or change its points. The assignment's full marks include them",
    method: "PUT",
    path: "/assignments/:assignment/items/:item",
    roles: INSTRUCTORS,
    params: itemParams,
    body: z.strictObject({ points: itemPointsSchema }),
    movesGrades: true,
    response: changedSchema,
  },
  removeItem: {
    summary:
      "Remove an item. If students have marks for it, `force` is needed and the marks are deleted",
    method: "DELETE",
    path: "/assignments/:assignment/items/:item",
    roles: INSTRUCTORS,
    params: itemParams,
    query: z.strictObject({ force: flagSchema }),
    movesGrades: true,
    response: changedSchema,
  },
  getKit: {
    summary: "The kit of the grader in force. Students can fetch it once the assignment opens",
    method: "GET",
    path: "/assignments/:assignment/kit",
    roles: EVERYONE,
    params,
    response: kitSchema,
  },
  previewPublication: {
    summary: "What publishing the grades now would warn of",
    method: "GET",
    path: "/assignments/:assignment/publication",
    roles: STAFF,
    params,
    response: z.object({ cutOff, withheld, extended, warnings: warningsSchema }),
  },
  publishGrades: {
    summary: "Show students their grades and whole reports, and close their turn-ins",
    method: "PUT",
    path: "/assignments/:assignment/publication",
    roles: INSTRUCTORS,
    params,
    body: z
      .strictObject({
        force: z.boolean().default(false),
        /**
         * If this is true, students whose extension has not ended can still turn in, and their
         * grades are published when it ends.
         */
        exceptExtended: z.boolean().default(false),
      })
      .prefault({}),
    movesGrades: true,
    response: changedSchema.extend({ cutOff, withheld }),
  },
  unpublishGrades: {
    summary: "Hide the published grades from students again",
    method: "DELETE",
    path: "/assignments/:assignment/publication",
    roles: INSTRUCTORS,
    params,
    movesGrades: true,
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
