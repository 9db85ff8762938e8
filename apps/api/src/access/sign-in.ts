/**
 * Signs a person in with an external account, after its provider has authenticated them. The
 * provider is the campus's single sign-on, or a course site such as Canvas. A link between such an
 * account and a person in the course is stored with the state "tied".
 */
import * as store from "#store";
import type { Database, StoredPerson } from "#store";
import type { FastifyReply } from "fastify";
import { claimsOf, type AccountMatch, type ExternalAccount } from "../accounts/match-account.ts";
import { matchAccount, recordMatches, linkNewPeople } from "../accounts/account-links.ts";
import { issueToken } from "../accounts/tokens.ts";
import { sendPlainPage } from "../http/plain-page.ts";
import type { Services } from "../services.ts";
import { savePendingLink, CONFIRM_LINK_PATH } from "./pending-link.ts";
import { SESSION_LIFETIME_SECONDS, setSessionCookie } from "./session-cookie.ts";

interface SignInOptions {
  /** The local path to open after signing in. */
  next?: string;
  /**
   * An account that matches nobody is added as a new person in this role. If this is absent, the
   * account is refused.
   */
  newcomerRole?: "student" | "ta";
}

const MAX_INSTRUCTORS_LISTED = 3;

const NO_IDENTIFIER_MESSAGE =
  "Your sign-in service sent no verified email, login or student id, so we could not look you up on the roster.";

async function linkOrAddPerson(
  trx: Database,
  account: ExternalAccount,
  options: SignInOptions,
): Promise<AccountMatch> {
  const match = await matchAccount(trx, account);
  if (match.kind === "unmatched" && match.newcomer && options.newcomerRole) {
    const after = { ...match.newcomer, role: options.newcomerRole };
    const person = await store.savePerson(trx, after);
    await store.recordChanges(trx, null, [{ action: "person.add", subjectId: person.id, after }]);
    await linkNewPeople(trx, null, [{ account, personId: person.id }]);
    return { account, kind: "already-linked", person };
  }
  if ("person" in match && match.person.active) await recordMatches(trx, null, [match]);
  return match;
}

/**
 * Issues a session for the person to whom the account is linked. Returns undefined if it is not
 * linked to an active person.
 */
async function startSession(
  { db, now }: Services,
  { issuer, subject }: ExternalAccount,
): Promise<{ person: StoredPerson; secret: string } | undefined> {
  // The lock prevents the link from being removed after it is read and before the session is
  // stored.
  return store.withPeopleLock(db, async (trx) => {
    const [accountLink] = await store.listAccountLinks(trx, { issuer, subject });
    if (accountLink?.state !== "tied") return undefined;
    const person = await store.findPerson(trx, accountLink.login);
    if (!person?.active) return undefined;
    const expiresAt = new Date(now().getTime() + SESSION_LIFETIME_SECONDS * 1000);
    const attributes = { kind: "session", accountId: accountLink.id, expiresAt } as const;
    return { person, secret: await issueToken(trx, person.id, attributes) };
  });
}

/**
 * Returns the text of the page that refuses the sign-in. It must not reveal which person in the
 * course the account nearly matched.
 */
function refusalTextFor(match: AccountMatch): [title: string, advice: string] {
  if ("person" in match && !match.person.active) {
    return ["You are no longer in this course", "If that is a mistake, ask"];
  }
  if (match.kind === "ambiguous") {
    return ["We could not tell who you are", "To have the roster corrected, ask"];
  }
  if (match.kind === "unconfirmed") {
    return ["Your account needs to be confirmed", "To have it confirmed, ask"];
  }
  return ["We could not find you on the roster", "If you are taking this course, ask"];
}

async function sendRefusalPage(
  services: Services,
  reply: FastifyReply,
  match: AccountMatch,
  next: string | undefined,
): Promise<void> {
  const mayLink = !("person" in match) || match.person.active;
  if (mayLink) await savePendingLink(services, reply, match.account, next);
  const instructors = await store.listInstructors(services.db);
  const contacts = instructors
    .filter(({ email }) => email !== null)
    .slice(0, MAX_INSTRUCTORS_LISTED);
  const whom = contacts.map(({ name, email }) => `${name} (${email})`).join(" or ");
  const { name, email, login, studentId } = claimsOf(match.account);
  const who = [name, email ?? login].filter(Boolean).join(", ") || match.account.subject;
  const [title, advice] = refusalTextFor(match);
  const hasNoIdentifier = match.kind === "unmatched" && !email && !login && !studentId;
  sendPlainPage(reply, 403, {
    title,
    paragraphs: [
      `You tried to sign in as ${who}.`,
      ...(hasNoIdentifier ? [NO_IDENTIFIER_MESSAGE] : []),
      `${advice} ${whom || "the course's instructor"}.`,
    ],
    ...(mayLink && {
      link: { href: CONFIRM_LINK_PATH, text: "Sign in another way and link this account" },
    }),
  });
}

/**
 * Sets the session's cookie and returns the person. If the account cannot be linked to an active
 * person, this sends a page that says whom to ask, and returns undefined. It never changes a role,
 * and never reactivates a person who was removed from the course.
 */
export async function signInWithAccount(
  services: Services,
  reply: FastifyReply,
  account: ExternalAccount,
  options: SignInOptions = {},
): Promise<StoredPerson | undefined> {
  let session = await startSession(services, account);
  if (session === undefined) {
    const match = await store.withPeopleLock(services.db, (trx) =>
      linkOrAddPerson(trx, account, options),
    );
    session = await startSession(services, account);
    if (session === undefined) {
      await sendRefusalPage(services, reply, match, options.next);
      return undefined;
    }
  }
  await store.deleteExpiredTokens(services.db, services.now());
  setSessionCookie(reply, session.secret, services.publicUrl);
  return session.person;
}
