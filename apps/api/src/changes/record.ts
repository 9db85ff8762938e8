/** How a handler writes its audit entries. Each has the value that it replaces, so stale edits end here. */
import { formatTime } from "#course";
import {
  changedFields,
  fieldsOf,
  nameFieldOfRequest,
  replacesUnseen,
  SEEN_HEADER,
} from "#protocol";
import * as store from "#store";
import type { Change, Database, StoredPerson } from "#store";
import type { FastifyRequest } from "fastify";
import { Refusal } from "../refusal.ts";

export interface Edit extends Change {
  /** Where the entry has a whole list, the one item that the person edits. */
  item?: Pick<Change, "before" | "after">;
}

/**
 * Belongs in the transaction that makes the change, which it rolls back if the edit is stale. The
 * last of `changes` is the one that was asked for. Returns the ids of the entries.
 */
export type RecordChanges = (trx: Database, changes: readonly Edit[]) => Promise<number[]>;

export function createRecorder(caller: StoredPerson, request: FastifyRequest): RecordChanges {
  return async (trx, changes) => {
    await refuseIfStale(trx, request, changes);
    return store.recordChanges(trx, caller.id, changes);
  };
}

/** A request without the header has no precondition, and is never stale. */
export async function refuseIfStale(
  trx: Database,
  { headers }: FastifyRequest,
  changes: readonly Edit[],
): Promise<void> {
  const seen = headers[SEEN_HEADER];
  const change = changes.at(-1);
  if (typeof seen !== "string" || change === undefined) return;
  const edited = { ...change, ...change.item };
  if (!replacesUnseen(seen, edited.before, edited.after)) return;
  const who = (await findAuthor(trx, change))?.actorName ?? "Someone";
  throw new Refusal(
    "stale",
    `${who} changed this after you opened it. Your change would replace theirs, so it was not made.`,
    { details: await describeReplaced(trx, edited) },
  );
}

/** Tells someone who sent no precondition that they replace what a colleague decided for a student. */
export async function warningsAboutReplacing(
  trx: Database,
  caller: StoredPerson,
  change: Edit,
): Promise<string[]> {
  const edited = { ...change, ...change.item };
  if (edited.subjectId === undefined || !edited.before || !edited.after) return [];
  const author = await findAuthor(trx, change);
  if (!author?.actorName || author.actorId === caller.id) return [];
  const replaced = await describeReplaced(trx, edited, "was");
  if (replaced.length === 0) return [];
  return [`This replaces what ${author.actorName} set. ${replaced.join(" ")}`];
}

/** The latest change of the same thing, if it set one of the fields that `change` replaces. */
async function findAuthor(trx: Database, change: Change): Promise<store.EarlierChange | undefined> {
  const earlier = await store.findEarlierChange(trx, change);
  if (earlier === undefined) return undefined;
  const theirs = changedFields(earlier.before, earlier.after);
  const isShared = changedFields(change.before, change.after).some((one) => theirs.includes(one));
  return isShared ? earlier : undefined;
}

/** A sentence for each value that `change` replaces. */
async function describeReplaced(
  trx: Database,
  { assignment, before, after }: Change,
  verb: "is now" | "was" = "is now",
): Promise<string[]> {
  if (before === null || before === undefined) return ["It has been removed."];
  const owner = assignment === undefined ? undefined : await store.findAssignment(trx, assignment);
  const current = fieldsOf(before);
  return changedFields(before, after).map((field) => {
    const value = current[field] ?? null;
    const subject = nameFieldOfRequest([field === "submissionId" ? "turn-in" : field]);
    if (value === null) return `${subject} ${verb} empty.`;
    const isTime = field.endsWith("At") && typeof value === "string";
    const text = isTime ? formatTime(value, owner?.timezone ?? "UTC") : JSON.stringify(value);
    return `${subject} ${verb} ${text}.`;
  });
}
