/**
 * Records what each Idempotency-Key was used for. The keys of turn-ins are not here, but in
 * `submissions`.
 */
import type { Database } from "./database.ts";

interface Key {
  personId: number;
  key: string;
}

interface EarlierUse {
  /** The hash of the request's route, parameters and text. */
  contentHash: string;
  createdId: string;
}

/**
 * Claims an unused key and returns null, or returns the key's earlier use. If another transaction
 * has claimed the key, this waits for that transaction to end.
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
  return { contentHash: earlier.content_hash, createdId: earlier.made_id };
}

/**
 * Stores the id of the record that the request created. Call this in the transaction that claimed
 * the key.
 */
export async function completeKey(
  trx: Database,
  { personId, key }: Key,
  createdId: string,
): Promise<void> {
  await trx
    .updateTable("idempotency_keys")
    .set({ made_id: createdId })
    .where("person_id", "=", personId)
    .where("key", "=", key)
    .execute();
}
