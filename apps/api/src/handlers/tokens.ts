import { tokensCsv } from "#course";
import * as store from "#store";
import type { Database, StoredPerson, StoredCredential } from "#store";
import { hashOf, issueToken, newSecret, recordTokenChange } from "../accounts/tokens.ts";
import type { Handlers } from "../handler-types.ts";
import { requirePerson } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

const SIGN_IN_LINK_LIFETIME_MS = 24 * 60 * 60 * 1000;

async function requireActive(db: Database, login: string): Promise<StoredPerson> {
  const person = await requirePerson(db, login);
  if (person.active) return person;
  throw new Refusal(
    "conflict",
    `${login} is inactive, so a token or link would not let them sign in. Make them active first.`,
  );
}

/**
 * If a new token or sign-in link is for the caller, returns the id of the external account (campus
 * or course site) with which the caller signed in, if any. Otherwise returns null. Unlinking that
 * account revokes the new token, so a wrongly linked account leaves no access behind.
 */
function accountIdFor(personId: number, { person, accountId }: StoredCredential): number | null {
  return person.id === personId ? accountId : null;
}

export const tokenHandlers = {
  createSignInLink: ({ db, caller, credential, params, now }) =>
    store.withPeopleLock(db, async (trx) => {
      const { id } = await requireActive(trx, params.login);
      const expiresAt = new Date(now().getTime() + SIGN_IN_LINK_LIFETIME_MS);
      const accountId = accountIdFor(id, credential);
      const code = await issueToken(trx, id, { kind: "link", expiresAt, accountId });
      await recordTokenChange(trx, caller, { action: "link.create", subjectId: id });
      return { path: `/sign-in#${code}`, expiresAt: expiresAt.toISOString() };
    }),

  rotateToken: ({ db, caller, credential, params }) =>
    store.withPeopleLock(db, async (trx) => {
      const person = await requireActive(trx, params.login);
      const accountId = accountIdFor(person.id, credential);
      const token = await issueToken(trx, person.id, { kind: "issued", accountId });
      const kept = [hashOf(token)];
      if (credential.kind === "session" && caller.id === person.id) {
        await store.setTokenParent(trx, credential.hash, hashOf(token));
        kept.push(credential.hash);
      }
      await store.deleteTokensOf(trx, person.id, kept);
      await recordTokenChange(trx, caller, { action: "token.rotate", subjectId: person.id });
      return { ...person, token };
    }),

  revokeTokens: ({ db, caller, params }) =>
    store.withPeopleLock(db, async (trx) => {
      const { id } = await requirePerson(trx, params.login);
      await recordTokenChange(trx, caller, { action: "token.revoke", subjectId: id });
      return { revoked: await store.deleteTokensOf(trx, id) };
    }),

  issueTokens: ({ db, caller }) =>
    store.withPeopleLock(db, async (trx) => {
      const tokens = (await store.listPeople(trx, "student"))
        .filter(({ active, hasToken }) => active && !hasToken)
        .map((student) => ({ ...student, token: newSecret() }));
      await store.insertTokens(
        trx,
        tokens.map(({ id, token }) => ({ personId: id, hash: hashOf(token), kind: "issued" })),
      );
      const changes = tokens.map(({ id }) => ({ action: "token.issue", subjectId: id }));
      await store.recordChanges(trx, caller.id, changes);
      return { tokens, csv: tokensCsv(tokens) };
    }),
} satisfies Partial<Handlers>;
