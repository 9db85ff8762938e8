/**
 * Drafts are the files that people edit in the browser. They are private and change every few
 * seconds, so their changes are not written to the audit log.
 */
import { createHash } from "node:crypto";
import type { Draft, DraftLimits } from "#protocol";
import * as store from "#store";
import type { Database, DraftFolder } from "#store";
import type { Handlers } from "../handler-types.ts";
import { requireOpenAssignment } from "../lookups.ts";
import { describeSize } from "../http/upload.ts";
import { Refusal } from "../refusal.ts";
import type { ApiLimits } from "../services.ts";

const REVISION_DIGITS = 32;

/**
 * A revision is a hash of the text. Unlike a counter, it needs no record of deleted files, and
 * stays valid after a backup is restored.
 */
function revisionOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, REVISION_DIGITS);
}

function draftLimitsOf({ draftBytes, draftFiles }: ApiLimits): DraftLimits {
  return { bytes: draftBytes, files: draftFiles };
}

/**
 * Refuses a draft that would exceed the limits. A file may always shrink, so that a person can get
 * back under a limit that was lowered.
 */
async function checkDraftLimits(
  trx: Database,
  folder: DraftFolder,
  { before, after }: { before: Draft | null; after: Draft },
  limits: DraftLimits,
): Promise<void> {
  const bytes = Buffer.byteLength(after.text);
  if (before !== null && bytes <= Buffer.byteLength(before.text)) return;
  const others = await store.measureOtherDrafts(trx, folder, after.name);
  const refuse = (limit: string): Refusal =>
    new Refusal(
      "too-large",
      `${after.name} was not saved on the server. Your drafts for ${folder.assignment} are limited to ${limit}. Delete or shorten a file.`,
    );
  if (before === null && others.files >= limits.files) throw refuse(`${limits.files} files`);
  if (others.bytes + bytes > limits.bytes) throw refuse(describeSize(limits.bytes));
}

export const draftHandlers = {
  async listDrafts({ db, caller, params, limits, sealer, now }) {
    const assignment = await requireOpenAssignment(db, params.assignment, caller, now());
    const folder = { personId: caller.id, assignment: assignment.name };
    return {
      drafts: await store.listDrafts(db, folder),
      limits: draftLimitsOf(limits),
      // The browser encrypts its local copies of this person's drafts with this key.
      browserKey: sealer.keyFor(`drafts of ${caller.id}`),
    };
  },

  saveDraft: ({ db, caller, params, body: { text, baseRevision }, limits, now }) =>
    store.inTransaction(db, async (trx) => {
      await store.lockDrafts(trx, caller.id);
      const assignment = await requireOpenAssignment(trx, params.assignment, caller, now());
      const folder = { personId: caller.id, assignment: assignment.name };
      const { name } = params;
      const before = await store.findDraft(trx, folder, name);
      // If the server has this text already, the request is a retry and not a conflict.
      if ((before?.text ?? null) === text) return { isSaved: true, draft: before };
      if ((before?.revision ?? null) !== baseRevision) return { isSaved: false, draft: before };
      if (text === null) {
        await store.deleteDraft(trx, folder, name);
        return { isSaved: true, draft: null };
      }
      const after = { name, text, revision: revisionOf(text), savedAt: now().toISOString() };
      await checkDraftLimits(trx, folder, { before, after }, draftLimitsOf(limits));
      await store.writeDraft(trx, folder, after);
      return { isSaved: true, draft: after };
    }),
} satisfies Partial<Handlers>;
