/**
 * These routes have no parameter that names a person, so every signed-in user, staff included, can
 * reach only their own drafts. A draft is a file that is being edited in the browser.
 */
import * as z from "zod";
import { EVERYONE, type Route } from "../route.ts";
import {
  draftChangeSchema,
  draftLimitsSchema,
  draftNameSchema,
  draftSchema,
} from "../schemas/drafts.ts";
import { assignmentParamsSchema } from "../schemas/values.ts";

export const draftRoutes = {
  listDrafts: {
    summary: "The caller's drafts for an assignment, sorted by name, and the storage limits",
    method: "GET",
    path: "/assignments/:assignment/drafts",
    roles: EVERYONE,
    params: assignmentParamsSchema,
    response: z.object({
      drafts: z.array(draftSchema),
      limits: draftLimitsSchema,
      browserKey: z.string().meta({
        description: "The caller's own key, in hex, with which a browser encrypts unsent drafts",
      }),
    }),
  },
  saveDraft: {
    summary:
      "Save or delete one of the caller's drafts, unless it has changed since `baseRevision`",
    method: "PUT",
    path: "/assignments/:assignment/drafts/:name",
    roles: EVERYONE,
    params: assignmentParamsSchema.extend({ name: draftNameSchema }),
    body: draftChangeSchema,
    response: z.object({
      isSaved: z.boolean().meta({
        description:
          "False if the draft has changed since `baseRevision`, in which case nothing was saved",
      }),
      draft: draftSchema.nullable().meta({
        description: "The draft as it is now stored on the server, or null if there is none",
      }),
    }),
  },
} as const satisfies Record<string, Route>;
