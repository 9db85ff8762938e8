import * as z from "zod";
import { STAFF, type Route } from "../route.ts";
import { auditEntrySchema, serviceStatusSchema } from "../schemas/operations.ts";
import { idSchema, lineSchema, loginSchema } from "../schemas/values.ts";

export const serviceStatusRoutes = {
  getRevision: {
    summary: "A value that changes with any turn-in, grading or change by staff. Cheap to poll",
    method: "GET",
    path: "/revision",
    roles: STAFF,
    response: z.object({ revision: z.string() }),
  },
  getOperations: {
    summary: "The queue, the workers, and the gradings that failed with an error",
    method: "GET",
    path: "/operations",
    roles: STAFF,
    response: serviceStatusSchema,
  },
  retryGradings: {
    summary: "Retry failed gradings: those in `gradingIds`, or all of them if it is omitted",
    method: "POST",
    path: "/operations/retries",
    roles: STAFF,
    body: z.strictObject({ gradingIds: z.array(idSchema).min(1).optional() }).prefault({}),
    canChangeGrades: true,
    response: z.object({ retried: z.int() }),
  },
  listAudit: {
    summary: "Changes by staff, newest first. Pass `next` as `before` for older ones",
    method: "GET",
    path: "/audit",
    roles: STAFF,
    query: z.strictObject({
      assignment: lineSchema(100).toLowerCase().optional(),
      /**
       * Lists only the changes that this person made, or that were made to this person's records.
       */
      login: loginSchema.optional(),
      /**
       * Like `login`, but matches the people who have these words in their name, login, email or
       * id.
       */
      search: lineSchema(1000).optional(),
      before: z.coerce.number<number>().int().min(1).max(2_147_483_647).optional(),
      limit: z.coerce.number<number>().int().min(1).max(1000).default(100),
    }),
    response: z.object({ entries: z.array(auditEntrySchema), next: z.int().nullable() }),
  },
} as const satisfies Record<string, Route>;
