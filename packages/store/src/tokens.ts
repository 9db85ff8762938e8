/**
 * Stores tokens, sessions and sign-in links. These functions get only their hashes, never the
 * secrets.
 */
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { PERSON_COLUMNS, type StoredPerson } from "./people.ts";
import { PREPARED } from "./prepared.ts";
import type { TokenKind } from "./tables.ts";

export type { TokenKind };

export interface NewToken {
  hash: string;
  personId: number;
  kind: TokenKind;
  /**
   * The hash of the token from which this one was made. Deleting that token deletes this one too.
   */
  parentHash?: string | null;
  expiresAt?: Date;
  /**
   * The external account (campus single sign-on or course site) that was used to get this token.
   * Unlinking that account revokes the token.
   */
  accountId?: number | null;
  deviceName?: string;
}

/** A stored token, together with the person who owns it. */
export interface StoredCredential {
  person: StoredPerson;
  hash: string;
  kind: TokenKind;
  parentHash: string | null;
  accountId: number | null;
}

export async function insertTokens(db: Database, tokens: readonly NewToken[]): Promise<void> {
  await sql`
    insert into tokens (hash, person_id, kind, parent_hash, expires_at, account_id, device_name)
    select * from json_to_recordset(${JSON.stringify(tokens)}) as new (
      hash text, "personId" integer, kind text, "parentHash" text, "expiresAt" timestamptz,
      "accountId" integer, "deviceName" text)
  `.execute(db);
}

/**
 * Returns the token with this hash and its owner, unless it has expired. The owner may be inactive.
 */
export async function findCredential(
  db: Database,
  hash: string,
  now: Date,
): Promise<StoredCredential | undefined> {
  const row = await db
    .selectFrom("tokens")
    .innerJoin("people", "people.id", "tokens.person_id")
    .select([...PERSON_COLUMNS, "kind", "parent_hash as parentHash", "account_id as accountId"])
    .where("hash", "=", hash)
    .where((eb) => eb.or([eb("expires_at", "is", null), eb("expires_at", ">", now)]))
    .modifyEnd(PREPARED)
    .executeTakeFirst();
  if (row === undefined) return undefined;
  const { kind, parentHash, accountId, ...person } = row;
  return { person, hash, kind, parentHash, accountId };
}

/**
 * Returns false if the token was deleted already, as it is when a sign-in link is used a second
 * time.
 */
export async function deleteToken(db: Database, hash: string): Promise<boolean> {
  const result = await db.deleteFrom("tokens").where("hash", "=", hash).executeTakeFirstOrThrow();
  return result.numDeletedRows === 1n;
}

/** Deletes the person's tokens except for `keptHashes`, and returns how many were deleted. */
export async function deleteTokensOf(
  db: Database,
  personId: number,
  keptHashes: readonly string[] = [],
): Promise<number> {
  const result = await db
    .deleteFrom("tokens")
    .where("person_id", "=", personId)
    .where(sql<boolean>`hash <> all(${keptHashes})`)
    .executeTakeFirstOrThrow();
  return Number(result.numDeletedRows);
}

export async function deleteTokensOfAccount(db: Database, accountId: number): Promise<void> {
  await db.deleteFrom("tokens").where("account_id", "=", accountId).execute();
}

export async function setTokenParent(db: Database, hash: string, parent: string): Promise<void> {
  await db.updateTable("tokens").set({ parent_hash: parent }).where("hash", "=", hash).execute();
}

export async function deleteExpiredTokens(db: Database, now: Date): Promise<void> {
  await db.deleteFrom("tokens").where("expires_at", "<=", now).execute();
}

/**
 * Stores the token from UMIX_ADMIN_TOKEN, which has the kind `configured`, and deletes any earlier
 * token of that kind. If a token of another kind has the same hash, that row is left unchanged and
 * no new row is added.
 */
export async function setConfiguredToken(
  trx: Database,
  hash: string,
  personId: number,
): Promise<void> {
  await trx
    .deleteFrom("tokens")
    .where("kind", "=", "configured")
    .where((eb) => eb.or([eb("hash", "!=", hash), eb("person_id", "!=", personId)]))
    .execute();
  await trx
    .insertInto("tokens")
    .values({ hash, person_id: personId, kind: "configured" })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}
