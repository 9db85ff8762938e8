/** The routes that extend one deadline for several students, or every deadline for one student. */
import * as z from "zod";
import { STAFF, type Route } from "../route.ts";
import {
  assignmentParamsSchema,
  commentSchema,
  lineSchema,
  loginSchema,
  timeInputSchema,
} from "../schemas/values.ts";
import { daysSchema } from "../settings.ts";

/** A group consists of the people in `logins` and the students of the `sections`. */
const groupSchema = z.strictObject({
  logins: z.array(loginSchema).max(10_000).default([]),
  /** Each section selects the students who are active in it when the request is made. */
  sections: z.array(lineSchema(200).min(1)).max(1000).default([]),
  /**
   * If true, the change also covers the assignments that are turned in with this one, as pa3-road
   * is with pa3.
   */
  allParts: z.boolean().default(false),
});
export type ExtensionGroup = z.infer<typeof groupSchema>;

const groupRouteFields = {
  method: "POST",
  roles: STAFF,
  params: assignmentParamsSchema,
  canChangeGrades: true,
  /**
   * `assignments` are the assignments that the request covered. `logins` are the students whose
   * extension changed in any of them.
   */
  response: z.object({ assignments: z.array(z.string()), logins: z.array(z.string()) }),
} as const;

export const extensionRoutes = {
  grantExtensions: {
    ...groupRouteFields,
    summary:
      "Give several students a later deadline. A student who already has a longer extension keeps it",
    path: "/assignments/:assignment/extensions",
    body: groupSchema.extend({
      due: timeInputSchema,
      /**
       * The last time at which a late turn-in is accepted. By default it follows from the
       * assignment's policy.
       */
      closes: timeInputSchema.nullable().optional(),
      comment: commentSchema.optional(),
    }),
  },
  revokeExtensions: {
    ...groupRouteFields,
    summary: "Revoke the extensions of several students",
    path: "/assignments/:assignment/extensions/removal",
    body: groupSchema,
  },
  setStandingExtension: {
    summary: "Extend all of one student's deadlines by a number of days. 0 removes that extension",
    method: "PUT",
    path: "/people/:login/standing-extension",
    roles: STAFF,
    params: z.object({ login: loginSchema }),
    body: z.strictObject({ days: daysSchema }),
    canChangeGrades: true,
    response: z.object({ days: z.int() }),
  },
} as const satisfies Record<string, Route>;
