/**
 * Stores the links between external accounts (campus single sign-on, or a course site such as
 * Canvas) and the people to whom they belong.
 */
import type { AccountLink } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";

export interface StoredAccountLink extends AccountLink {
  personId: number;
}

export type NewAccountLink = Omit<StoredAccountLink, "id" | "login" | "changedAt">;

type AccountLinkFilter = Partial<Pick<StoredAccountLink, "id" | "issuer" | "subject" | "personId">>;

/** Lists the links that match the filter, whatever their state, sorted by login. */
export function listAccountLinks(
  db: Database,
  filter: AccountLinkFilter = {},
): Promise<StoredAccountLink[]> {
  const { id, issuer, subject, personId } = filter;
  let query = db
    .selectFrom("outside_accounts")
    .innerJoin("people", "people.id", "person_id")
    .select(["outside_accounts.id", "person_id as personId", "login", "source", "issuer"])
    .select(["subject", "claims", "state", "basis", "reason"])
    .select(isoTimestamp("changed_at").as("changedAt"));
  if (id !== undefined) query = query.where("outside_accounts.id", "=", id);
  if (issuer !== undefined) query = query.where("issuer", "=", issuer);
  if (subject !== undefined) query = query.where("subject", "=", subject);
  if (personId !== undefined) query = query.where("person_id", "=", personId);
  return query.orderBy("login").orderBy("outside_accounts.id").execute();
}

/** Adds each link, or replaces the one with the same issuer and subject. */
export async function saveAccountLinks(
  db: Database,
  links: readonly NewAccountLink[],
): Promise<void> {
  await sql`
    insert into outside_accounts (source, issuer, subject, person_id, state, basis, reason, claims)
    select * from json_to_recordset(${JSON.stringify(links)}) as saved (
      source text, issuer text, subject text, "personId" integer, state text, basis text,
      reason text, claims jsonb)
    on conflict (issuer, subject) do update set
      person_id = excluded.person_id, state = excluded.state, basis = excluded.basis,
      reason = excluded.reason, claims = excluded.claims, changed_at = now()`.execute(db);
}
