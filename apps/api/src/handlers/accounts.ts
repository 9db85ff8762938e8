import * as store from "#store";
import type { Database, StoredPerson, StoredAccountLink } from "#store";
import { CAMPUS_LOGIN_PATH, CAMPUS_LOGOUT_PATH } from "../access/campus-routes.ts";
import { readPendingLink, clearPendingLink } from "../access/pending-link.ts";
import { claimsOf, type AccountMatch } from "../accounts/match-account.ts";
import {
  confirmAccountLink,
  matchAccount,
  removeAccountLink,
  newAccountLink,
} from "../accounts/account-links.ts";
import type { Handlers } from "../handler-types.ts";
import { requirePerson } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

async function requireAccountLink(
  db: Database,
  named: { login: string; id: number },
): Promise<StoredAccountLink> {
  const [link] = await store.listAccountLinks(db, { id: named.id });
  if (link?.login === named.login && link.state !== "removed") return link;
  throw new Refusal("not-found", `${named.login} has no account ${named.id}.`);
}

/**
 * Returns true if the external account matches someone other than the caller. For an instructor,
 * only an account that is already linked to someone else counts, since an instructor could edit the
 * roster anyway.
 */
function belongsToSomeoneElse(match: AccountMatch, caller: StoredPerson): boolean {
  if (match.kind === "unmatched" || ("person" in match && match.person.id === caller.id)) {
    return false;
  }
  return match.kind === "already-linked" || caller.role !== "instructor";
}

export const accountHandlers = {
  getSignInOptions: ({ campus, publicUrl }) => ({
    campusUrl: campus ? `${publicUrl}${CAMPUS_LOGIN_PATH}` : null,
    campusSignOutUrl: campus && `${publicUrl}${CAMPUS_LOGOUT_PATH}`,
  }),

  listAccounts: async ({ db }) => ({
    accounts: (await store.listAccountLinks(db)).filter(({ state }) => state !== "removed"),
  }),

  async listTiedAccounts({ db, params }) {
    const { id: personId } = await requirePerson(db, params.login);
    const links = await store.listAccountLinks(db, { personId });
    return { accounts: links.filter(({ state }) => state === "tied") };
  },

  async confirmAccount({ db, caller, params }) {
    await store.withPeopleLock(db, async (trx) => {
      const link = await requireAccountLink(trx, params);
      if (link.state === "waiting") await confirmAccountLink(trx, caller.id, link, "instructor");
    });
    return { done: true };
  },

  async removeAccount({ db, caller, params }) {
    await store.withPeopleLock(db, async (trx) => {
      const link = await requireAccountLink(trx, params);
      if (link.source === "lti" && caller.role !== "instructor") {
        const message =
          "That account links the person to the course site's grade book, so only an instructor may remove it.";
        throw new Refusal("forbidden", message);
      }
      await removeAccountLink(trx, caller.id, link);
    });
    return { done: true };
  },

  // The "offered" account is a campus or course site account that was just used in this browser and
  // matched nobody. A cookie keeps it, so that its owner can link it to themselves with
  // `tieOfferedAccount`. A confirmed link has the state "tied".
  async getOfferedAccount(call) {
    const account = (await readPendingLink(call, call.request))?.account;
    return { account: account ? { ...account, claims: claimsOf(account) } : null };
  },

  async tieOfferedAccount(call) {
    const { db, caller, body, request, reply } = call;
    const pendingLink = await readPendingLink(call, request);
    // Another tab may have replaced the offered account since the page showed it.
    if (
      pendingLink?.account.issuer !== body.issuer ||
      pendingLink.account.subject !== body.subject
    ) {
      throw new Refusal(
        "conflict",
        "The request to link this account has expired or was replaced. Sign in with the campus or course site account again.",
      );
    }
    await store.withPeopleLock(db, async (trx) => {
      const match = await matchAccount(trx, pendingLink.account);
      if (belongsToSomeoneElse(match, caller)) {
        const message =
          "That account is linked to someone else in the course, or matches another person's login, email or student id.";
        throw new Refusal("conflict", `${message} Ask an instructor.`);
      }
      if (match.kind === "already-linked") return;
      await confirmAccountLink(
        trx,
        caller.id,
        newAccountLink(pendingLink.account, caller.id, null),
        "self",
      );
    });
    clearPendingLink(call, reply);
    return { next: pendingLink.next };
  },
} satisfies Partial<Handlers>;
