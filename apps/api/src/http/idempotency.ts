/**
 * Lets a client repeat a request whose response was lost. Under the same Idempotency-Key, the
 * request takes effect only once.
 */
import { IDEMPOTENCY_KEY_HEADER } from "#protocol";
import * as store from "#store";
import type { Database, StoredPerson } from "#store";
import type { FastifyReply, FastifyRequest } from "fastify";
import { createHash } from "node:crypto";
import { Refusal } from "../refusal.ts";

interface RequestWithTextBody {
  caller: StoredPerson;
  request: FastifyRequest;
  reply: FastifyReply;
  body: { text?: string };
}

export function idempotencyKeyOf({ headers }: FastifyRequest): string | null {
  const key = String(headers[IDEMPOTENCY_KEY_HEADER] ?? "");
  if (key.length <= 255) return key === "" ? null : key;
  throw new Refusal("invalid", "An Idempotency-Key may have at most 255 characters.");
}

/**
 * Runs `insert`, which stores the request's text and returns the id of the new row. If the caller
 * has sent the same text to the same URL under this key before, `insert` is not run. The earlier id
 * is then returned, with status 200.
 */
export async function storeOnce(
  trx: Database,
  { caller, request, reply, body }: RequestWithTextBody,
  insert: () => Promise<string>,
): Promise<{ id: string; isRepeat: boolean }> {
  const key = idempotencyKeyOf(request);
  if (key === null) return { id: await insert(), isRepeat: false };

  const scopedKey = { personId: caller.id, key };
  const content = JSON.stringify([request.routeOptions.url, request.params, body.text]);
  const contentHash = createHash("sha256").update(content).digest("hex");
  const earlier = await store.claimKey(trx, scopedKey, contentHash);
  if (earlier === null) {
    const id = await insert();
    await store.completeKey(trx, scopedKey, id);
    return { id, isRepeat: false };
  }
  if (earlier.contentHash !== contentHash) {
    throw new Refusal(
      "conflict",
      "This Idempotency-Key was already used for a different request. Use a new key.",
    );
  }
  reply.code(200);
  return { id: earlier.createdId, isRepeat: true };
}
