/** What each Idempotency-Key was used for. A turn-in has its key in its own row. */
import type { Database } from "./database.ts";

interface Key {
  personId: number;
  key: string;
}

interface EarlierUse {
  contentHash: string;
  madeId: string;
}

/**
 * Takes the key for this transaction and returns null, or returns its earlier use. It waits for
 * another transaction that has taken the key to end.
 */
export async function claimKey(
  trx: Database,
  { personId, key }: Key,
  contentHash: string,
): Promise<EarlierUse | null> {
  const claimed = await trx
    .insertInto("idempotency_keys")
    .values({ person_id: personId, key, content_hash: contentHash })
    .onConflict((conflict) => conflict.doNothing())
    .returning("key")
    .executeTakeFirst();
  if (claimed !== undefined) return null;
  const earlier = await trx
    .selectFrom("idempotency_keys")
    .select(["content_hash", "made_id"])
    .where("person_id", "=", personId)
    .where("key", "=", key)
    .executeTakeFirstOrThrow();
  if (earlier.made_id === null) throw new Error("A claimed key was committed without its result.");
  return { contentHash: earlier.content_hash, madeId: earlier.made_id };
}

/** Belongs in the transaction that claimed the key. */
export async function completeKey(
  trx: Database,
  { personId, key }: Key,
  madeId: string,
): Promise<void> {
  await trx
    .updateTable("idempotency_keys")
    .set({ made_id: madeId })
    .where("person_id", "=", personId)
    .where("key", "=", key)
    .execute();
}
