import * as z from "zod";
import { changedGradeSchema } from "./effects.ts";
import { instantSchema, warningsSchema } from "./values.ts";

export const auditEntrySchema = z.object({
  id: z.int(),
  at: instantSchema,
  /**
   * The login of whoever made the change. It is null if the server made it, or if that person has
   * been erased.
   */
  actor: z.string().nullable(),
  /** What was done, such as `assignment.update` or `override.set`. */
  action: z.string(),
  assignment: z.string().nullable(),
  /** The login of the person whom the change concerns. */
  subject: z.string().nullable(),
  before: z.unknown(),
  after: z.unknown(),
  /** Every grade that the change altered, in any assignment, with its old and new value. */
  moves: z.array(changedGradeSchema).default([]),
});
export type AuditEntry = z.infer<typeof auditEntrySchema>;

/** The service's health: the queue, the workers and the failed gradings. */
export const serviceStatusSchema = z.object({
  queue: z.object({
    /** The number of queued gradings, not counting those of regrades. */
    waiting: z.int(),
    waitingRegrades: z.int(),
    running: z.int(),
    oldestWaitingSince: instantSchema.nullable(),
  }),
  /** The workers that have sent a heartbeat lately. */
  workers: z.array(
    z.object({
      id: z.string(),
      host: z.string(),
      pid: z.int(),
      version: z.string(),
      /** How many files the worker grades at once. */
      slots: z.int(),
      startedAt: instantSchema,
      seenAt: instantSchema,
      /**
       * An error message that says why the worker cannot use the queue, or null if it can. Without
       * the queue, it takes turn-ins straight from the database.
       */
      queueTrouble: z.string().nullable().default(null),
      /**
       * An error message that says why the worker runs students' code outside the bubblewrap
       * sandbox, or null if there is no such problem.
       */
      confinementTrouble: z.string().nullable().default(null),
    }),
  ),
  errorCount: z.int(),
  /** The newest 200 gradings that ended in error. */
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
export type ServiceStatus = z.infer<typeof serviceStatusSchema>;
