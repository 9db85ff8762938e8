/**
 * Makes and removes ties. A tie links an account at the campus or at a course site to the person
 * whom it signs in. Every change must run inside `store.withPeopleLock`, and is written to the
 * audit log.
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

export function tieOf(account: OutsideAccount, personId: number, basis: Tie["basis"]): NewTie {
  const { source, issuer, subject } = account;
  const claims = claimsOf(account);
  return { source, issuer, subject, claims, personId, state: "tied", basis, reason: null };
}

/**
 * Stores a tie for each account that matched. For each one that needs confirming, it stores a
 * waiting tie unless there is one already.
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
    if (match.kind !== "waiting") return [];
    const tie = tieOf(match.account, match.person.id, null);
    return requested.has(keyOf(tie)) ? [] : [{ ...tie, state: "waiting", reason: match.reason }];
  });
  await save(trx, actorId, ties);
}

/**
 * Ties the account because an instructor confirmed it, or because the person did after signing in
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
    const message = `${other.login} has an account from ${tie.issuer} already. Remove that one first.`;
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

/** Ties each account to the person who was just added to the course for it. */
export async function tieNewcomers(
  trx: Database,
  actorId: number | null,
  newcomers: readonly { account: OutsideAccount; personId: number }[],
): Promise<void> {
  const ties = newcomers.map(({ account, personId }) => tieOf(account, personId, "added"));
  await save(trx, actorId, ties);
}
