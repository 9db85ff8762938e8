/** More time for several students at once, or for one student on every assignment. */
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

/** Everyone in either list is meant. */
const groupSchema = z.strictObject({
  logins: z.array(loginSchema).max(10_000).default([]),
  /** A section means its active students of this moment. */
  sections: z.array(lineSchema(200).min(1)).max(1000).default([]),
  /** Also the assignments that are turned in with this one, as pa3-road is with pa3. */
  allParts: z.boolean().default(false),
});
export type ExtensionGroup = z.infer<typeof groupSchema>;

const forGroup = {
  method: "POST",
  roles: STAFF,
  params: assignmentParamsSchema,
  movesGrades: true,
  /** `logins` are those whose extension changed, in any of the `assignments`. */
  response: z.object({ assignments: z.array(z.string()), logins: z.array(z.string()) }),
} as const;

export const extensionRoutes = {
  grantExtensions: {
    ...forGroup,
    summary: "Give several students a later deadline. One who has a longer extension keeps it",
    path: "/assignments/:assignment/extensions",
    body: groupSchema.extend({
      due: timeInputSchema,
      closes: timeInputSchema.nullable().optional(),
      comment: commentSchema.optional(),
    }),
  },
  revokeExtensions: {
    ...forGroup,
    summary: "Take the extensions of several students back",
    path: "/assignments/:assignment/extensions/removal",
    body: groupSchema,
  },
  setStandingExtension: {
    summary: "Give one student so many more days on every assignment. 0 takes that back",
    method: "PUT",
    path: "/people/:login/standing-extension",
    roles: STAFF,
    params: z.object({ login: loginSchema }),
    body: z.strictObject({ days: daysSchema }),
    movesGrades: true,
    response: z.object({ days: z.int() }),
  },
} as const satisfies Record<string, Route>;
