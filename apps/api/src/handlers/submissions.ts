import { warningsAboutPin, warningsAboutTurnIn } from "#course";
import { readSource } from "#engine";
import * as store from "#store";
import type { StoredFile } from "#store";
import { describeSubmission } from "../grades/submission-view.ts";
import { loadWork } from "../grades/work.ts";
import type { Admitted, Exchange, Handlers } from "../http/handler.ts";
import { checkMayAdjust, requireAssignment, requirePerson, requireSubmission } from "../lookups.ts";
import { receive } from "../turn-in/receive.ts";

type FileCall = Exchange & Admitted & { params: { id: string } };

function readFile({ db, caller, params }: FileCall): Promise<StoredFile> {
  return store.inSnapshot(db, async (trx) => {
    const { id } = await requireSubmission(trx, params.id, caller);
    return (await store.readSubmissionFiles(trx, [id]))[0] as StoredFile;
  });
}

export const submissionHandlers = {
  turnIn: (call) => receive(call, { owner: call.caller, isAudited: false }),

  async turnInForStudent(call) {
    const { db, caller, params, query } = call;
    const owner = await requirePerson(db, params.login);
    if (query.receivedAt !== undefined) checkMayAdjust(owner, caller);
    const submission = await receive(call, { owner, asOf: query.receivedAt, isAudited: true });
    const work = await loadWork(db, submission.assignment, owner.id);
    return {
      ...submission,
      warnings: [...warningsAboutTurnIn(submission), ...warningsAboutPin(work)],
    };
  },

  getSubmission: ({ db, caller, params, signer }) =>
    store.inSnapshot(db, async (trx) => {
      const submission = await requireSubmission(trx, params.id, caller);
      const assignment = await requireAssignment(trx, submission.assignment);
      return describeSubmission(trx, submission, { assignment, role: caller.role, signer });
    }),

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
