/**
 * Writes a handler's audit entries, each of which records a value before and after a change. This
 * file also refuses an edit as stale if the value before it differs from the one that the user saw.
 */
import { formatTime } from "#course";
import {
  changedFields,
  fieldsOf,
  nameFieldOfRequest,
  replacesUnseen,
  SEEN_HEADER,
} from "#protocol";
import * as store from "#store";
import type { AuditedChange, Database, StoredPerson } from "#store";
import type { FastifyRequest } from "fastify";
import { Refusal } from "../refusal.ts";

export interface AuditedEdit extends AuditedChange {
  /**
   * If `before` and `after` are whole lists, this is the one item in them that the person edits.
   */
  item?: Pick<AuditedChange, "before" | "after">;
}

/**
 * Call this in the transaction that makes the change. It throws if the edit is stale, which rolls
 * the change back. Put the change that the user asked for last in `changes`, after any side
 * effects, because only the last is checked for staleness. Returns the ids of the entries.
 */
export type RecordChanges = (trx: Database, changes: readonly AuditedEdit[]) => Promise<number[]>;

export function createRecorder(caller: StoredPerson, request: FastifyRequest): RecordChanges {
  return async (trx, changes) => {
    await refuseIfStale(trx, request, changes);
    return store.recordChanges(trx, caller.id, changes);
  };
}

/**
 * Refuses an edit that would replace a value which its sender has not seen. SEEN_HEADER lists the
 * values that they saw. A request without that header is never refused.
 */
export async function refuseIfStale(
  trx: Database,
  { headers }: FastifyRequest,
  changes: readonly AuditedEdit[],
): Promise<void> {
  const seen = headers[SEEN_HEADER];
  const change = changes.at(-1);
  if (typeof seen !== "string" || change === undefined) return;
  const edited = { ...change, ...change.item };
  if (!replacesUnseen(seen, edited.before, edited.after)) return;
  const who = (await findReplacedChange(trx, change))?.actorName ?? "Someone";
  throw new Refusal(
    "stale",
    `${who} changed this after you opened it. Your change would replace theirs, so it was not made.`,
    { details: await describeReplaced(trx, edited) },
  );
}

/**
 * Warns the caller if their change replaces a value that another member of staff set for a student.
 */
export async function warningsAboutReplacing(
  trx: Database,
  caller: StoredPerson,
  change: AuditedEdit,
): Promise<string[]> {
  const edited = { ...change, ...change.item };
  if (edited.subjectId === undefined || !edited.before || !edited.after) return [];
  const earlierChange = await findReplacedChange(trx, change);
  if (!earlierChange?.actorName || earlierChange.actorId === caller.id) return [];
  const replaced = await describeReplaced(trx, edited, "was");
  if (replaced.length === 0) return [];
  return [`This replaces what ${earlierChange.actorName} set. ${replaced.join(" ")}`];
}

/**
 * Returns the latest audit entry about the same assignment, person and type of action, if it set
 * one of the fields that `change` replaces.
 */
async function findReplacedChange(
  trx: Database,
  change: AuditedChange,
): Promise<store.EarlierChange | undefined> {
  const earlier = await store.findEarlierChange(trx, change);
  if (earlier === undefined) return undefined;
  const theirs = changedFields(earlier.before, earlier.after);
  const sharesField = changedFields(change.before, change.after).some((one) =>
    theirs.includes(one),
  );
  return sharesField ? earlier : undefined;
}

/** Returns a sentence for each value that `change` replaces. */
async function describeReplaced(
  trx: Database,
  { assignment, before, after }: AuditedChange,
  verb: "is now" | "was" = "is now",
): Promise<string[]> {
  if (before === null || before === undefined)
    return ["The value that you were editing has since been removed."];
  const storedAssignment =
    assignment === undefined ? undefined : await store.findAssignment(trx, assignment);
  const current = fieldsOf(before);
  return changedFields(before, after).map((field) => {
    const value = current[field] ?? null;
    const fieldLabel = nameFieldOfRequest([field === "submissionId" ? "turn-in" : field]);
    if (value === null) return `${fieldLabel} ${verb} empty.`;
    const isTime = field.endsWith("At") && typeof value === "string";
    const text = isTime
      ? formatTime(value, storedAssignment?.timezone ?? "UTC")
      : JSON.stringify(value);
    return `${fieldLabel} ${verb} ${text}.`;
  });
}
