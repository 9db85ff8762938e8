import * as z from "zod";
import { languageSchema, publicReportSchema, reportSchema } from "../report.ts";
import { chargeSchema } from "./lateness.ts";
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
  /** Ed25519, in base64url. */
  signature: z.string(),
});
export type Receipt = z.infer<typeof receiptSchema>;

export const withdrawalSchema = z.object({ at: instantSchema, comment: z.string() });
export type Withdrawal = z.infer<typeof withdrawalSchema>;

/**
 * It is also a receipt. Until grades are published, a student's `status` is that of the public
 * tests, and the optional fields are absent.
 */
export const submissionSummarySchema = z.object({
  ...receiptSchema.shape,
  ...chargeSchema.shape,
  /** 1 for the student's first turn-in of this assignment. */
  number: z.int(),
  fileName: z.string(),
  language: languageSchema,
  byteCount: z.int(),
  /** Staff turned it in for the student. */
  byStaff: z.boolean(),
  /** Present while it is withdrawn. Then it does not count, and only staff see it. */
  withdrawal: withdrawalSchema.optional(),
  status: submissionStatusSchema,
  publicTests: z.object({ passed: z.int(), total: z.int() }).nullable(),
  /** After waivers, before the late penalty. Absent until there is a report. */
  score: z.number().optional(),
  maxScore: z.number().optional(),
  diagnosis: z.object({ id: z.string(), title: z.string() }).nullable().optional(),
});
export type SubmissionSummary = z.infer<typeof submissionSummarySchema>;

const commentSchema = z.object({
  id: z.string(),
  /** Null for the file as a whole. */
  line: z.int().nullable(),
  text: z.string(),
  /** If it went to everyone who has this diagnosis. */
  diagnosis: z.string().nullable(),
  /** A name. Null for someone since erased. */
  author: z.string().nullable(),
  at: instantSchema,
});
export type Comment = z.infer<typeof commentSchema>;

/** While a student may see no more, it gains what a search has found from the public tests alone. */
const explainedPublicReportSchema = publicReportSchema.extend(
  reportSchema
    .pick({ diagnosis: true, furtherDiagnoses: true, smallestFailingProgram: true, charts: true })
    .partial().shape,
);

export const submissionSchema = submissionSummarySchema.extend({
  publicReport: explainedPublicReportSchema.nullable(),
  /** Its diagnoses gain their causes when the search for those has ended. Its score never changes. */
  report: reportSchema.optional(),
  /** It is present while the server looks for the cause of a failure. Ask again to get the result. */
  isFindingCause: z.literal(true).optional(),
  waivedRules: z.array(z.string()).optional(),
  comments: z.array(commentSchema).optional(),
  /** For a rejected file: the earlier turn-in that compiled, which it does not displace. */
  earlierStands: z
    .object({ id: z.string(), number: z.int(), receivedAt: instantSchema })
    .nullable(),
  /** For staff: why the status is `error`. */
  error: z.string().optional(),
});
export type Submission = z.infer<typeof submissionSchema>;

export const receiptVerdictSchema = z.object({
  /** This course signed exactly these fields. */
  valid: z.boolean(),
  /** The submission is in the database. A valid receipt without one means an erasure or a loss. */
  stored: z.boolean(),
  /** When staff withdrew the submission. Absent unless it is withdrawn. */
  withdrawnAt: instantSchema.optional(),
});
export type ReceiptVerdict = z.infer<typeof receiptVerdictSchema>;
