import * as z from "zod";
import { recordingSchema } from "../recording.ts";
import { EVERYONE, STAFF, type Route } from "../route.ts";
import { receiptSchema, receiptVerdictSchema, submissionSchema } from "../schemas/submissions.ts";
import {
  assignmentParamsSchema,
  lineSchema,
  assignmentAndLoginParamsSchema,
  timeInputSchema,
  warningsSchema,
} from "../schemas/values.ts";

const params = z.object({ id: lineSchema(100) });
const countSchema = z.coerce.number<number>().pipe(z.int32().nonnegative());

/**
 * `repeat` is true if the same upload had arrived before. The response is then the receipt of that
 * earlier upload.
 */
const turnedInSchema = submissionSchema.extend({ repeat: z.boolean() });

export const submissionRoutes = {
  turnIn: {
    summary:
      "Turn in a file. It takes an Idempotency-Key header, and a repeated upload gets status 200",
    method: "POST",
    path: "/assignments/:assignment/submissions",
    roles: EVERYONE,
    params: assignmentParamsSchema,
    upload: true,
    creates: true,
    acceptsIdempotencyKey: true,
    response: turnedInSchema,
  },
  turnInForStudent: {
    summary:
      "Turn in a file for a student, even if the assignment has closed. `receivedAt` backdates the turn-in",
    method: "POST",
    path: "/assignments/:assignment/students/:login/submissions",
    roles: STAFF,
    params: assignmentAndLoginParamsSchema,
    query: z.strictObject({ receivedAt: timeInputSchema.optional() }),
    upload: true,
    creates: true,
    acceptsIdempotencyKey: true,
    canChangeGrades: true,
    response: turnedInSchema.extend({ warnings: warningsSchema }),
  },
  getSubmission: {
    summary: "A submission, with as much of its report as the caller may see",
    method: "GET",
    path: "/submissions/:id",
    roles: EVERYONE,
    params,
    response: submissionSchema,
  },
  getSubmissionSource: {
    summary: "The file as the compiler read it. `text` is null when it is not text",
    method: "GET",
    path: "/submissions/:id/source",
    roles: EVERYONE,
    params,
    response: z.object({ fileName: z.string(), text: z.string().nullable() }),
  },
  getRecording: {
    summary:
      "A step-by-step recording of the smallest failing test (a public test, if the caller may not see hidden results). By default it covers the steps just before the failure. It is null if there is no run to show",
    method: "GET",
    path: "/submissions/:id/recording",
    roles: EVERYONE,
    params,
    /**
     * `from` is the start time, in the assignment's unit. `skip` is the number of entries to leave
     * out after that time, for paging.
     */
    query: z.strictObject({ from: countSchema.optional(), skip: countSchema.optional() }),
    response: z.object({ recording: recordingSchema.nullable() }),
  },
  downloadSubmission: {
    summary: "The file, byte for byte",
    method: "GET",
    path: "/submissions/:id/file",
    roles: EVERYONE,
    params,
    response: "file",
  },
  verifyReceipt: {
    summary: "Check that this course signed a receipt",
    method: "POST",
    path: "/receipts/verification",
    roles: EVERYONE,
    body: receiptSchema,
    response: receiptVerdictSchema,
  },
  getReceiptKey: {
    summary: "The public key that signs receipts, in PEM",
    method: "GET",
    path: "/receipts/key",
    roles: EVERYONE,
    response: z.object({ publicKey: z.string() }),
  },
} as const satisfies Record<string, Route>;
