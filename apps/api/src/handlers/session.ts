import { installedVersion } from "#installation";
import type { Me, Person } from "#protocol";
import * as store from "#store";
import { BEARER_KINDS } from "../access/authenticator.ts";
import {
  clearSessionCookie,
  SESSION_LIFETIME_SECONDS,
  setSessionCookie,
} from "../access/session-cookie.ts";
import { markSignedOut } from "../access/signed-out-cookie.ts";
import { issueToken } from "../accounts/tokens.ts";
import type { Handlers } from "../handler-types.ts";
import { Refusal } from "../refusal.ts";
import type { Services } from "../services.ts";

const version = installedVersion();

function describeMe(person: Person, { now, limits }: Services): Me {
  return {
    person,
    server: {
      version,
      now: now().toISOString(),
      maxSourceBytes: limits.sourceBytes,
      hasDryRuns: true,
    },
  };
}

export const sessionHandlers = {
  async signIn(call) {
    const { db, authenticator, request, reply, body, now } = call;
    const { person, hash, kind, accountId } = await authenticator.checkToken(request, body.token, [
      ...BEARER_KINDS,
      "link",
    ]);
    const expiresAt = new Date(now().getTime() + SESSION_LIFETIME_SECONDS * 1000);
    const secret = await store.inTransaction(db, async (trx) => {
      if (kind === "link" && !(await store.deleteToken(trx, hash))) {
        throw new Refusal(
          "unauthenticated",
          "That sign-in link has been used already, and it works only once. Ask the course's staff for a new one.",
        );
      }
      // The session ends if the token that started it (its parent) is revoked. If that token was a
      // sign-in link, it has just been deleted, so the session has no parent.
      const parentHash = kind === "link" ? undefined : hash;
      return issueToken(trx, person.id, { kind: "session", parentHash, expiresAt, accountId });
    });
    await store.deleteExpiredTokens(db, now());
    setSessionCookie(reply, secret);
    return describeMe(person, call);
  },

  async getSession(call) {
    const session = await call.authenticator.findSession(call.request);
    return { me: session ? describeMe(session.person, call) : null };
  },

  async signOut({ db, credential, reply, campus, publicUrl }) {
    const { kind, hash } = credential;
    if (kind === "session" || kind === "device") await store.deleteToken(db, hash);
    clearSessionCookie(reply);
    // If campus sign-in is set up, the next sign-in there must ask for a password.
    if (campus && kind === "session") markSignedOut(reply, publicUrl);
    return { done: true };
  },

  getMe: (call) => describeMe(call.caller, call),
} satisfies Partial<Handlers>;
