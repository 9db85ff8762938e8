import { readSource } from "#engine";
import * as store from "#store";
import type { CommentLocation, Database, StoredComment } from "#store";
import { randomUUID } from "node:crypto";
import { loadGradeBook } from "../grades/grade-book.ts";
import type { Handlers } from "../handler-types.ts";
import { storeOnce } from "../http/idempotency.ts";
import { requireAssignment, requireSubmission } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

async function checkLine(db: Database, id: string, fileName: string, line: number): Promise<void> {
  const bytes = (await store.readSubmissionFiles(db, [id]))[0]?.bytes ?? Buffer.of();
  const source = readSource(fileName, bytes, { bytes: bytes.length });
  if (!source.ok)
    throw new Refusal(
      "invalid",
      `${fileName} cannot be read as source code, so a comment cannot go on a line of it.`,
    );
  const lines = source.file.text.trimEnd().split("\n").length;
  if (line > lines)
    throw new Refusal(
      "invalid",
      `${fileName} has no line ${line}. Its last line is line ${lines}.`,
    );
}

async function requireComment(db: Database, id: string): Promise<StoredComment> {
  const comment = await store.findComment(db, id);
  if (comment === undefined) throw new Refusal("not-found", "There is no such comment.");
  return comment;
}

/** Returns, for each active student, the id of the turn-in on which their grade is based. */
function listCountedTurnInIds(db: Database, assignmentName: string): Promise<string[]> {
  return store.inSnapshot(db, async (trx) => {
    const rows = await loadGradeBook(trx, await requireAssignment(trx, assignmentName));
    return rows.flatMap(({ grade }) => grade.submissionId ?? []);
  });
}

/**
 * Returns the turn-ins and lines at which a comment appears. For a shared comment, which appears on
 * every turn-in that has one particular diagnosis, only the turn-ins that count for a grade are
 * listed.
 */
async function locationsOf(db: Database, comment: StoredComment): Promise<CommentLocation[]> {
  const { id, assignment, submissionId } = comment;
  const submissionIds =
    submissionId === null ? await listCountedTurnInIds(db, assignment) : [submissionId];
  return store.listCommentLocations(db, id, submissionIds);
}

function auditEntriesForComment(
  locations: CommentLocation[],
  assignment: string,
  text: string,
): store.AuditedChange[] {
  return locations.map(({ personId, ...location }) => ({
    action: "comment.add",
    assignment,
    subjectId: personId,
    after: { ...location, text },
  }));
}

export const commentHandlers = {
  async addComment(call) {
    const { db, caller, params, now } = call;
    const { text, line = null } = call.body;
    const submission = await requireSubmission(db, params.id, caller);
    if (line !== null) await checkLine(db, submission.id, submission.fileName, line);
    const location = { submissionId: submission.id, personId: submission.personId, line };
    const { id } = await store.inTransaction(db, (trx) =>
      storeOnce(trx, call, async () => {
        const comment = { id: randomUUID(), text, authorId: caller.id, at: now().toISOString() };
        await store.addComment(trx, comment, location);
        await store.recordChanges(
          trx,
          caller.id,
          auditEntriesForComment([location], submission.assignment, text),
        );
        return comment.id;
      }),
    );
    return { id, turnIns: 1 };
  },

  async commentOnDiagnosis({ db, caller, params, body: { text, diagnosis }, reply, now }) {
    const { name: assignment } = await requireAssignment(db, params.assignment);
    const counted = await listCountedTurnInIds(db, assignment);
    const knownDiagnoses = await store.listDiagnosisIds(db, counted);
    if (!knownDiagnoses.includes(diagnosis)) {
      const message = `None of the turn-ins that count for a grade has the diagnosis "${diagnosis}".`;
      throw new Refusal("not-found", message, { details: knownDiagnoses });
    }
    return store.inTransaction(db, async (trx) => {
      await store.lockStudentAssignment(trx, assignment, caller.id);
      const shared = await store.listSharedComments(trx, assignment);
      const earlierId = shared.find((one) => one.diagnosis === diagnosis && one.text === text)?.id;
      const id = earlierId ?? randomUUID();
      const before = await store.listCommentLocations(trx, id, counted);
      if (earlierId === undefined) {
        const at = now().toISOString();
        await store.addSharedComment(trx, {
          id,
          assignment,
          diagnosis,
          text,
          authorId: caller.id,
          at,
        });
      } else {
        await store.clearExemptions(trx, id);
        reply.code(200);
      }
      const locations = await store.listCommentLocations(trx, id, counted);
      const previousRecipients = new Set(before.map(({ personId }) => personId));
      const newLocations = locations.filter(({ personId }) => !previousRecipients.has(personId));
      await store.recordChanges(
        trx,
        caller.id,
        auditEntriesForComment(newLocations, assignment, text),
      );
      const warnings =
        earlierId === undefined
          ? []
          : [
              "This diagnosis had that comment already, so it was not added a second time. It is shown again to any student from whom it had been removed.",
            ];
      return { id, turnIns: locations.length, warnings };
    });
  },

  async listSharedComments({ db, query }) {
    if (query.assignment !== undefined) await requireAssignment(db, query.assignment);
    const shared = await store.listSharedComments(db, query.assignment);
    const comments = [];
    for (const [assignment, assignmentComments] of Map.groupBy(
      shared,
      (comment) => comment.assignment,
    )) {
      const counted = await listCountedTurnInIds(db, assignment);
      for (const comment of assignmentComments) {
        const locations = await store.listCommentLocations(db, comment.id, counted);
        comments.push({ ...comment, turnIns: locations.length });
      }
    }
    return { comments };
  },

  async removeComment({ db, caller, params, query: { submissionId } }) {
    const comment = await requireComment(db, params.id);
    const { id, assignment, diagnosis } = comment;
    const locations =
      submissionId === undefined
        ? await locationsOf(db, comment)
        : await store.listCommentLocations(db, id, [submissionId]);
    const owners = locations.map(({ personId }) => personId);
    if (submissionId !== undefined && owners.length === 0) {
      throw new Refusal("not-found", "That turn-in has no such comment.");
    }
    await store.inTransaction(db, async (trx) => {
      if (diagnosis === null || submissionId === undefined) await store.deleteComment(trx, id);
      else for (const owner of owners) await store.exemptFromComment(trx, id, owner);
      const removal = { action: "comment.remove", assignment, before: { id } };
      const removals = owners.map((subjectId) => ({ ...removal, subjectId }));
      await store.recordChanges(trx, caller.id, removals.length > 0 ? removals : [removal]);
    });
    return { id, turnIns: owners.length };
  },
} satisfies Partial<Handlers>;
