/** Stores an upload in one transaction. The receipt is sent only after that has been committed. */
import { extensionInForce, parseTime, whyClosed } from "#course";
import type { ApiResponse, Assignment, Submission } from "#protocol";
import * as store from "#store";
import type { Database, QueuedGrading, StoredPerson } from "#store";
import { createHash } from "node:crypto";
import { assignmentAsPublishedTo } from "../grades/own-assignment.ts";
import { describeSubmission, summarize } from "../grades/submission-view.ts";
import type { CallerContext, RequestContext } from "../handler-types.ts";
import { idempotencyKeyOf } from "../http/idempotency.ts";
import type { Upload } from "../http/upload.ts";
import { refuseUnknownAssignment, requireSubmission } from "../lookups.ts";
import { Refusal } from "../refusal.ts";
import { checkRateLimit, findRepeated, MINUTE_MS } from "./admission.ts";
import { requireAcceptedLanguage, sanitiseFileName } from "./file-name.ts";

type Call = RequestContext & CallerContext & { upload: Upload; params: { assignment: string } };

interface ReceiveOptions {
  /** The person whose turn-in this is. */
  owner: StoredPerson;
  /** The time of arrival, if staff backdate the turn-in. */
  asOf?: string;
  /** True when staff turn in a file for a student. */
  writesAuditEntry: boolean;
}

interface StoredUpload {
  submission: Submission;
  /** This is empty if the upload repeats an earlier one. */
  gradings: QueuedGrading[];
}

export async function receive(call: Call, options: ReceiveOptions): Promise<ApiResponse<"turnIn">> {
  const { submission, gradings } = await commitUpload(call, options);
  const repeat = gradings.length === 0;
  if (repeat) call.reply.code(200);
  else call.enqueue(gradings);
  if (!store.isDryRun(call.db)) {
    call.request.log.info({ submissionId: submission.id, repeat }, "turn-in received");
  }
  return { ...submission, repeat };
}

async function commitUpload(call: Call, options: ReceiveOptions): Promise<StoredUpload> {
  let isCommitting = false;
  try {
    return await store.inTransaction(call.db, async (trx) => {
      const stored = await storeUpload(trx, call, options);
      isCommitting = true;
      return stored;
    });
  } catch (error) {
    if (!isCommitting || store.databaseFailureOf(error) !== "down") throw error;
    // The commit may have succeeded, even though the database's acknowledgement never arrived.
    const message =
      "The server lost its connection to the database while storing the file, so the file may or may not have been received. Turn it in again.";
    throw new Refusal("unconfirmed", message);
  }
}

async function storeUpload(
  trx: Database,
  call: Call,
  options: ReceiveOptions,
): Promise<StoredUpload> {
  const { owner, asOf, writesAuditEntry } = options;
  const { caller, upload, params, request, limits, signer } = call;
  await store.lockStudentAssignment(trx, params.assignment, owner.id);
  const idempotencyKey = idempotencyKeyOf(request);
  const key = { assignment: params.assignment, personId: owner.id, idempotencyKey };
  const since = new Date(upload.receivedAt.getTime() - MINUTE_MS);
  const context = await store.readTurnInContext(trx, { ...key, since });
  const classWideAssignment =
    context.assignment ?? (await refuseUnknownAssignment(trx, params.assignment));
  const assignment = await assignmentAsPublishedTo(trx, classWideAssignment, owner.id);
  const viewer = { assignment, role: caller.role, signer };
  const attempt = {
    ...key,
    fileName: sanitiseFileName(upload.fileName),
    sha256: createHash("sha256").update(upload.bytes).digest("hex"),
    receivedAt: effectiveReceivedAt(upload, assignment, asOf),
  };
  const extension = extensionInForce(assignment, context.extension, context.standingExtensionDays);

  // Repeats are looked for before any other check, so that a retry gets its receipt even if the
  // assignment has closed meanwhile.
  const repeated = findRepeated({ ...attempt, isBackdated: asOf !== undefined }, context);
  if (repeated?.withdrawal && caller.role === "student") {
    const message = "This Idempotency-Key is that of a withdrawn turn-in. Use a new key.";
    throw new Refusal("conflict", message);
  }
  if (repeated !== null) {
    const earlier = await requireSubmission(trx, repeated.id, caller);
    const { submission } = await describeSubmission(trx, earlier, viewer);
    return { submission, gradings: [] };
  }
  if (caller.role === "student") {
    const closedBecause = whyClosed(assignment, extension, attempt.receivedAt);
    if (closedBecause !== null) throw new Refusal("closed", closedBecause);
    checkRateLimit(context, attempt.receivedAt, limits.turnInsPerMinute);
  }

  const newSubmission = {
    ...attempt,
    login: owner.login,
    bytes: upload.bytes,
    language: requireAcceptedLanguage(attempt.fileName, assignment),
    byStaff: owner.id !== caller.id,
    graderVersion: assignment.graderVersion,
    requestId: request.id,
  };
  const { submission, gradings } = await store.insertSubmission(trx, newSubmission, context);
  if (writesAuditEntry) {
    const { id, fileName, sha256, receivedAt } = submission;
    const about = { assignment: assignment.name, subjectId: owner.id };
    const after = { id, fileName, sha256, receivedAt };
    await call.record(trx, [{ action: "submission.add", ...about, after }]);
  }
  const summary = await summarize(trx, submission, extension, viewer);
  return { submission: { ...summary, publicReport: null, earlierStands: null }, gradings };
}

function effectiveReceivedAt(
  upload: Upload,
  { timezone }: Assignment,
  asOf: string | undefined,
): string {
  if (asOf === undefined) return upload.receivedAt.toISOString();
  const time = new Date(parseTime(asOf, timezone));
  if (time <= upload.receivedAt) return time.toISOString();
  throw new Refusal("invalid", `${asOf} is in the future. Give a time that has already passed.`);
}
