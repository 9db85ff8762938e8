import * as z from "zod";
import { INSTRUCTORS, STAFF, type Route } from "../route.ts";
import { graderVersionInputSchema } from "../schemas/assignments.ts";
import { regradePreviewSchema, regradeSchema } from "../schemas/regrades.ts";
import { assignmentParamsSchema, loginSchema, warningsSchema } from "../schemas/values.ts";

const params = z.object({ id: z.coerce.number<number>().int().min(1).max(2_147_483_647) });

export const regradeRoutes = {
  listRegrades: {
    summary: "An assignment's regrades, newest first",
    method: "GET",
    path: "/assignments/:assignment/regrades",
    roles: STAFF,
    params: assignmentParamsSchema,
    response: z.object({ regrades: z.array(regradeSchema) }),
  },
  startRegrade: {
    summary:
      "Grade turn-ins again, by default with the grader's newest version. No grade changes until the regrade is applied",
    method: "POST",
    path: "/assignments/:assignment/regrades",
    roles: STAFF,
    params: assignmentParamsSchema,
    body: z
      .strictObject({
        graderVersion: graderVersionInputSchema.optional(),
        logins: z.array(loginSchema).min(1).optional(),
      })
      .prefault({}),
    creates: true,
    response: regradeSchema,
  },
  getRegrade: {
    summary: "A regrade and its progress",
    method: "GET",
    path: "/regrades/:id",
    roles: STAFF,
    params,
    response: regradeSchema,
  },
  previewRegrade: {
    summary:
      "Preview which grades the regrade would change, by how much, and which tests cause each change",
    method: "GET",
    path: "/regrades/:id/preview",
    roles: STAFF,
    params,
    response: regradePreviewSchema,
  },
  cancelRegrade: {
    summary: "Cancel a regrade that has not been applied",
    method: "POST",
    path: "/regrades/:id/cancel",
    roles: STAFF,
    params,
    response: regradeSchema,
  },
  applyRegrade: {
    summary:
      "Apply a finished regrade, so that grades use its reports. `force` is needed if any of its gradings failed",
    method: "POST",
    path: "/regrades/:id/apply",
    roles: INSTRUCTORS,
    params,
    body: z.strictObject({ force: z.boolean().default(false) }).prefault({}),
    canChangeGrades: true,
    response: regradeSchema.extend({ warnings: warningsSchema }),
  },
  undoRegrade: {
    summary:
      "Undo the most recently applied regrade, restoring the previous reports and grader version",
    method: "POST",
    path: "/regrades/:id/undo",
    roles: INSTRUCTORS,
    params,
    canChangeGrades: true,
    response: regradeSchema,
  },
} as const satisfies Record<string, Route>;
