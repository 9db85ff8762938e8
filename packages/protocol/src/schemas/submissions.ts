import * as z from "zod";
import { languageSchema, publicReportSchema, reportSchema } from "../report.ts";
import { lateCostSchema } from "./lateness.ts";
import { instantSchema } from "./values.ts";

export const submissionStatusSchema = z.enum(["queued", "running", "graded", "rejected", "error"]);
export type SubmissionStatus = z.infer<typeof submissionStatusSchema>;

/** The course's signed statement that it received these bytes from this student at this time. */
export const receiptSchema = z.object({
  id: z.string(),
  login: z.string(),
  assignment: z.string(),
  receivedAt: instantSchema,
  sha256: z.string(),
  /** An Ed25519 signature, in base64url. */
  signature: z.string(),
});
export type Receipt = z.infer<typeof receiptSchema>;

export const withdrawalSchema = z.object({ at: instantSchema, comment: z.string() });
export type Withdrawal = z.infer<typeof withdrawalSchema>;

/**
 * A summary includes the fields of a receipt. Until grades are published, the `status` that a
 * student sees covers only the public tests, and the optional fields are absent.
 */
export const submissionSummarySchema = z.object({
  ...receiptSchema.shape,
  ...lateCostSchema.shape,
  /** A student's turn-ins to one assignment are numbered from 1. */
  number: z.int(),
  fileName: z.string(),
  language: languageSchema,
  byteCount: z.int(),
  /** True if staff turned the file in for the student. */
  byStaff: z.boolean(),
  /**
   * This is present while the turn-in is withdrawn. The turn-in then does not count, and only staff
   * see it.
   */
  withdrawal: withdrawalSchema.optional(),
  status: submissionStatusSchema,
  publicTests: z.object({ passed: z.int(), total: z.int() }).nullable(),
  /** The score after waivers and before the late penalty. It is absent until there is a report. */
  score: z.number().optional(),
  maxScore: z.number().optional(),
  diagnosis: z.object({ id: z.string(), title: z.string() }).nullable().optional(),
});
export type SubmissionSummary = z.infer<typeof submissionSummarySchema>;

const commentSchema = z.object({
  id: z.string(),
  /** The line, or null for a comment on the file as a whole. */
  line: z.int().nullable(),
  text: z.string(),
  /**
   * If staff wrote this comment for all students with a particular diagnosis, the id of that
   * diagnosis. Otherwise it is null.
   */
  diagnosis: z.string().nullable(),
  /** The author's name, or null if they have been erased. */
  author: z.string().nullable(),
  at: instantSchema,
});
export type Comment = z.infer<typeof commentSchema>;

/**
 * Until grades are published, a student's public report also gets the diagnoses that the server
 * found when it searched for the cause of a failure using only the public tests.
 */
const explainedPublicReportSchema = publicReportSchema.extend(
  reportSchema
    .pick({ diagnosis: true, furtherDiagnoses: true, smallestFailingProgram: true, charts: true })
    .partial().shape,
);

export const submissionSchema = submissionSummarySchema.extend({
  publicReport: explainedPublicReportSchema.nullable(),
  /**
   * The whole report. After grading, a worker searches for the lines that caused the failed tests,
   * and the report's diagnoses are updated when it has finished. The score never changes.
   */
  report: reportSchema.optional(),
  /**
   * This is present while the server looks for the cause of a failure. Ask again to get the result.
   */
  isFindingCause: z.literal(true).optional(),
  waivedRules: z.array(z.string()).optional(),
  comments: z.array(commentSchema).optional(),
  /**
   * If this file was rejected, this is the student's earlier turn-in that compiled. That turn-in
   * still stands, because a rejected file does not replace it.
   */
  earlierStands: z
    .object({ id: z.string(), number: z.int(), receivedAt: instantSchema })
    .nullable(),
  /** Why the status is `error`. Only staff get this field. */
  error: z.string().optional(),
});
export type Submission = z.infer<typeof submissionSchema>;

export const receiptVerdictSchema = z.object({
  /** True if this course signed exactly these fields. */
  valid: z.boolean(),
  /**
   * True if the submission is in the database. If it is missing though the receipt is valid, the
   * student was erased or data was lost.
   */
  stored: z.boolean(),
  /** When staff withdrew the submission. Absent unless it is withdrawn. */
  withdrawnAt: instantSchema.optional(),
});
export type ReceiptVerdict = z.infer<typeof receiptVerdictSchema>;
