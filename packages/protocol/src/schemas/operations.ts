import * as z from "zod";
import { gradeMoveSchema } from "./effects.ts";
import { instantSchema, warningsSchema } from "./values.ts";

export const auditEntrySchema = z.object({
  id: z.int(),
  at: instantSchema,
  /** A login. Null for the server's own machine, and for someone since erased. */
  actor: z.string().nullable(),
  /** Such as `assignment.update` or `override.set`. */
  action: z.string(),
  assignment: z.string().nullable(),
  /** The login of the person whom it concerns. */
  subject: z.string().nullable(),
  before: z.unknown(),
  after: z.unknown(),
  /** Every grade that the change moved, in any assignment. */
  moves: z.array(gradeMoveSchema).default([]),
});
export type AuditEntry = z.infer<typeof auditEntrySchema>;

export const operationsSchema = z.object({
  queue: z.object({
    /** Live turn-ins. */
    waiting: z.int(),
    waitingRegrades: z.int(),
    running: z.int(),
    oldestWaitingSince: instantSchema.nullable(),
  }),
  /** Those heard from lately. */
  workers: z.array(
    z.object({
      id: z.string(),
      host: z.string(),
      pid: z.int(),
      version: z.string(),
      /** How many files it grades at once. */
      slots: z.int(),
      startedAt: instantSchema,
      seenAt: instantSchema,
      /** Why it cannot use the queue, and so takes turn-ins straight from the database. */
      queueTrouble: z.string().nullable().default(null),
      /** Why it runs students' code without bubblewrap. */
      confinementTrouble: z.string().nullable().default(null),
    }),
  ),
  errorCount: z.int(),
  /** The newest 200. */
  errors: z.array(
    z.object({
      gradingId: z.string(),
      submissionId: z.string(),
      assignment: z.string(),
      login: z.string(),
      regradeId: z.int().nullable(),
      attempts: z.int(),
      error: z.string(),
      at: instantSchema,
    }),
  ),
  warnings: warningsSchema,
});
export type Operations = z.infer<typeof operationsSchema>;
