/**
 * Creates and removes links between external accounts (campus single sign-on, or a course site such
 * as Canvas) and people in this course. A link's stored state is "tied" (confirmed), "waiting"
 * (unconfirmed) or "removed". Every change must run inside `store.withPeopleLock`, and is written
 * to the audit log.
 */
import type { Tie } from "#protocol";
import * as store from "#store";
import type { Database, NewTie } from "#store";
import { Refusal } from "../refusal.ts";
import { claimsOf, matchAll, type AccountMatch, type OutsideAccount } from "./match-account.ts";

const ACTIONS: Record<Tie["state"], string> = {
  tied: "account.tie",
  waiting: "account.request",
  removed: "account.remove",
};

export async function matchAccount(db: Database, account: OutsideAccount): Promise<AccountMatch> {
  const [match] = matchAll([account], await store.listPeople(db), await store.listTies(db));
  if (match === undefined) throw new Error("Matching an account returned nothing.");
  return match;
}

async function save(trx: Database, actorId: number | null, ties: NewTie[]): Promise<void> {
  await store.saveTies(trx, ties);
  const changes = ties.map(({ personId, state, source, issuer, subject, basis, reason }) => ({
    action: ACTIONS[state],
    subjectId: personId,
    after: { source, issuer, subject, ...(basis && { basis }), ...(reason && { reason }) },
  }));
  await store.recordChanges(trx, actorId, changes);
}

/** Returns a confirmed link. `basis` says how it was established, such as by a matching email. */
export function tieOf(account: OutsideAccount, personId: number, basis: Tie["basis"]): NewTie {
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
  const keyOf = (tie: NewTie): string => JSON.stringify([tie.personId, tie.issuer, tie.subject]);
  const waiting = (await store.listTies(trx)).filter(({ state }) => state === "waiting");
  const requested = new Set(waiting.map(keyOf));
  const ties = matches.flatMap((match): NewTie[] => {
    if (match.kind === "matched") return [tieOf(match.account, match.person.id, match.basis)];
    if (match.kind !== "unconfirmed") return [];
    const tie = tieOf(match.account, match.person.id, null);
    return requested.has(keyOf(tie)) ? [] : [{ ...tie, state: "waiting", reason: match.reason }];
  });
  await save(trx, actorId, ties);
}

/**
 * Links the account because an instructor confirmed it, or because the person did after signing in
 * with it.
 */
export async function confirmTie(
  trx: Database,
  actorId: number,
  tie: NewTie,
  basis: "instructor" | "self",
): Promise<void> {
  const others = await store.listTies(trx, { personId: tie.personId, issuer: tie.issuer });
  const other = others.find(({ state }) => state === "tied");
  if (other !== undefined) {
    const message = `${other.login} is already linked to an account at ${tie.issuer}. Remove that link first.`;
    throw new Refusal("conflict", message);
  }
  await save(trx, actorId, [{ ...tie, state: "tied", basis, reason: null }]);
}

export async function removeTie(
  trx: Database,
  actorId: number,
  tie: NewTie & { id: number },
): Promise<void> {
  await store.deleteTokensOfAccount(trx, tie.id);
  await save(trx, actorId, [{ ...tie, state: "removed", basis: null, reason: null }]);
}

/** Links each account to the person who was just created from that account. */
export async function tieNewcomers(
  trx: Database,
  actorId: number | null,
  newcomers: readonly { account: OutsideAccount; personId: number }[],
): Promise<void> {
  const ties = newcomers.map(({ account, personId }) => tieOf(account, personId, "added"));
  await save(trx, actorId, ties);
}
