/**
 * Creates and removes links between external accounts (campus single sign-on, or a course site such
 * as Canvas) and people in this course. A link's stored state is "tied" (confirmed), "waiting"
 * (unconfirmed) or "removed". Every change must run inside `store.withPeopleLock`, and is written
 * to the audit log.
 */
import type { AccountLink } from "#protocol";
import * as store from "#store";
import type { Database, NewAccountLink } from "#store";
import { Refusal } from "../refusal.ts";
import { claimsOf, matchAll, type AccountMatch, type ExternalAccount } from "./match-account.ts";

const ACTIONS: Record<AccountLink["state"], string> = {
  tied: "account.tie",
  waiting: "account.request",
  removed: "account.remove",
};

export async function matchAccount(db: Database, account: ExternalAccount): Promise<AccountMatch> {
  const [match] = matchAll([account], await store.listPeople(db), await store.listAccountLinks(db));
  if (match === undefined) throw new Error("Matching an account returned nothing.");
  return match;
}

async function save(trx: Database, actorId: number | null, links: NewAccountLink[]): Promise<void> {
  await store.saveAccountLinks(trx, links);
  const changes = links.map(({ personId, state, source, issuer, subject, basis, reason }) => ({
    action: ACTIONS[state],
    subjectId: personId,
    after: { source, issuer, subject, ...(basis && { basis }), ...(reason && { reason }) },
  }));
  await store.recordChanges(trx, actorId, changes);
}

/** Returns a confirmed link. `basis` says how it was established, such as by a matching email. */
export function newAccountLink(
  account: ExternalAccount,
  personId: number,
  basis: AccountLink["basis"],
): NewAccountLink {
  const { source, issuer, subject } = account;
  const claims = claimsOf(account);
  return { source, issuer, subject, claims, personId, state: "tied", basis, reason: null };
}

/**
 * Stores a link for each account that matched. For each account that must be confirmed first, it
 * stores an unconfirmed link with the reason, unless there is one already.
 */
export async function recordMatches(
  trx: Database,
  actorId: number | null,
  matches: readonly AccountMatch[],
): Promise<void> {
  const keyOf = (link: NewAccountLink): string =>
    JSON.stringify([link.personId, link.issuer, link.subject]);
  const waiting = (await store.listAccountLinks(trx)).filter(({ state }) => state === "waiting");
  const requested = new Set(waiting.map(keyOf));
  const links = matches.flatMap((match): NewAccountLink[] => {
    if (match.kind === "matched")
      return [newAccountLink(match.account, match.person.id, match.basis)];
    if (match.kind !== "unconfirmed") return [];
    const link = newAccountLink(match.account, match.person.id, null);
    return requested.has(keyOf(link)) ? [] : [{ ...link, state: "waiting", reason: match.reason }];
  });
  await save(trx, actorId, links);
}

/**
 * Links the account after an instructor has confirmed the link, or after the person has confirmed
 * it themselves on signing in with the account.
 */
export async function confirmAccountLink(
  trx: Database,
  actorId: number,
  link: NewAccountLink,
  basis: "instructor" | "self",
): Promise<void> {
  const others = await store.listAccountLinks(trx, {
    personId: link.personId,
    issuer: link.issuer,
  });
  const other = others.find(({ state }) => state === "tied");
  if (other !== undefined) {
    const message = `${other.login} is already linked to an account at ${link.issuer}. Remove that link first.`;
    throw new Refusal("conflict", message);
  }
  await save(trx, actorId, [{ ...link, state: "tied", basis, reason: null }]);
}

export async function removeAccountLink(
  trx: Database,
  actorId: number,
  link: NewAccountLink & { id: number },
): Promise<void> {
  await store.deleteTokensOfAccount(trx, link.id);
  await save(trx, actorId, [{ ...link, state: "removed", basis: null, reason: null }]);
}

/** Links each account to the person who was just created from that account. */
export async function linkNewPeople(
  trx: Database,
  actorId: number | null,
  newcomers: readonly { account: ExternalAccount; personId: number }[],
): Promise<void> {
  const links = newcomers.map(({ account, personId }) =>
    newAccountLink(account, personId, "added"),
  );
  await save(trx, actorId, links);
}
