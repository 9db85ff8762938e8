import { insertTokens, recordChanges } from "#store";
import type { AuditedChange, Database, NewToken, StoredPerson } from "#store";
import { createHash, randomBytes } from "node:crypto";

/**
 * Returns a new random token. Its `umix_` prefix lets secret scanners recognise a token that was
 * committed to a repository.
 */
export function newSecret(): string {
  return `umix_${randomBytes(24).toString("hex")}`;
}

/** Plain SHA-256 is enough, because a token has 192 random bits and cannot be guessed. */
export function hashOf(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

/**
 * Stores a new token for the person, and returns its secret. The default kind, "issued", is an
 * ordinary personal token that does not expire.
 */
export async function issueToken(
  db: Database,
  personId: number,
  attributes: Omit<NewToken, "hash" | "personId"> = { kind: "issued" },
): Promise<string> {
  const secret = newSecret();
  await insertTokens(db, [{ ...attributes, personId, hash: hashOf(secret) }]);
  return secret;
}

/**
 * Writes the change to the audit log only if staff made it, so that a student cannot flood the log
 * by creating tokens.
 */
export async function recordTokenChange(
  trx: Database,
  by: StoredPerson,
  change: AuditedChange,
): Promise<void> {
  if (by.role !== "student") await recordChanges(trx, by.id, [change]);
}
