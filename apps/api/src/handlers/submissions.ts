import { warningsAboutPin, warningsAboutTurnIn } from "#course";
import { readSource } from "#engine";
import * as store from "#store";
import type { StoredFile } from "#store";
import { describeSubmission } from "../grades/submission-view.ts";
import { loadStudentAssignment } from "../grades/student-assignment.ts";
import type { CallerContext, RequestContext, Handlers } from "../handler-types.ts";
import { checkMayAdjust, requireAssignment, requirePerson, requireSubmission } from "../lookups.ts";
import { receive } from "../turn-in/receive.ts";

type SubmissionFileRequest = RequestContext & CallerContext & { params: { id: string } };

function readFile({ db, caller, params }: SubmissionFileRequest): Promise<StoredFile> {
  return store.inSnapshot(db, async (trx) => {
    const { id } = await requireSubmission(trx, params.id, caller);
    return (await store.readSubmissionFiles(trx, [id]))[0] as StoredFile;
  });
}

export const submissionHandlers = {
  turnIn: (call) => receive(call, { owner: call.caller, writesAuditEntry: false }),

  async turnInForStudent(call) {
    const { db, caller, params, query } = call;
    const owner = await requirePerson(db, params.login);
    if (query.receivedAt !== undefined) checkMayAdjust(owner, caller);
    const submission = await receive(call, {
      owner,
      asOf: query.receivedAt,
      writesAuditEntry: true,
    });
    const assignment = await requireAssignment(db, submission.assignment);
    const work = await loadStudentAssignment(db, assignment, owner.id);
    return {
      ...submission,
      warnings: [...warningsAboutTurnIn(submission), ...warningsAboutPin(work)],
    };
  },

  async getSubmission({ db, caller, params, signer, isCauseSearchEnabled, request }) {
    const { submission, pendingSearch } = await store.inSnapshot(db, async (trx) => {
      const stored = await requireSubmission(trx, params.id, caller);
      const assignment = await requireAssignment(trx, stored.assignment);
      return describeSubmission(trx, stored, { assignment, role: caller.role, signer });
    });
    // A worker searches in the background for the lines that caused the failed tests.
    // `pendingSearch` identifies that search if it has not finished.
    if (pendingSearch === null || !isCauseSearchEnabled) return submission;
    try {
      await store.markReportOpen(db, pendingSearch);
    } catch (err) {
      // The workers could not be asked to search for the cause of the failed tests, perhaps because
      // the disk is full. The report is still sent.
      request.log.warn({ err }, "the search for the cause could not be requested");
      return submission;
    }
    return { ...submission, isFindingCause: true };
  },

  async getSubmissionSource(call) {
    const { fileName, bytes } = await readFile(call);
    const source = readSource(fileName, bytes, { bytes: bytes.length });
    return { fileName, text: source.ok ? source.file.text : null };
  },

  async downloadSubmission(call) {
    const { fileName, bytes } = await readFile(call);
    return { name: fileName, content: Buffer.from(bytes) };
  },

  async verifyReceipt({ db, signer, body }) {
    const valid = signer.verify(body);
    const submission = valid ? await store.findSubmission(db, body.id) : undefined;
    return { valid, stored: submission !== undefined, withdrawnAt: submission?.withdrawal?.at };
  },

  getReceiptKey: ({ signer }) => ({ publicKey: signer.publicKey }),
} satisfies Partial<Handlers>;
