/**
 * Finds the person to whom an external account (from campus single sign-on, or a course site such
 * as Canvas) belongs. This is stricter than the matching of a roster import, because a wrong match
 * would let the account's owner act as someone else. Only whole values of trusted claims (the
 * login, student id and email that the provider reports) are compared, and never a name. A
 * confirmed link between an account and a person is stored with the state "tied".
 */
import {
  lineSchema,
  loginSchema,
  type AccountClaims,
  type Person,
  type AccountLink,
} from "#protocol";
import type { StoredPerson, StoredAccountLink } from "#store";

export interface ExternalAccount extends Pick<AccountLink, "source" | "issuer" | "subject"> {
  name?: string;
  /** The identifiers that the account's owner cannot change. */
  trusted: Omit<AccountClaims, "name">;
  /**
   * True if the provider may let the owner edit the student id, although it is listed in `trusted`.
   * A match on that id alone must then be confirmed.
   */
  isStudentIdEditable?: boolean;
}

type Identifier = keyof ExternalAccount["trusted"];

type MatchOutcome =
  /** The account is already linked to this person. */
  | { kind: "already-linked"; person: StoredPerson }
  /** The account matches this person by the identifier `basis`, and can be linked to them. */
  | { kind: "matched"; person: StoredPerson; basis: Identifier }
  /** The account probably belongs to this person, but the link must be confirmed first. */
  | { kind: "unconfirmed"; person: StoredPerson; reason: string }
  /**
   * The account matches nobody. `newcomer` is the person who could be added for it, or null if its
   * claims give no login that is still unused.
   */
  | { kind: "unmatched"; newcomer: Omit<Person, "role"> | null }
  /** The account's identifiers match more than one person. */
  | { kind: "ambiguous"; reason: string };

export type AccountMatch = { account: ExternalAccount } & MatchOutcome;

const IDENTIFIERS = ["login", "studentId", "email"] as const;

const CLAIM_SCHEMAS = {
  name: lineSchema(200),
  login: lineSchema(254),
  email: lineSchema(254),
  studentId: lineSchema(100),
};

/** Returns the account's claims, without those that are too long or are not one line of text. */
export function claimsOf({ name, trusted }: ExternalAccount): AccountClaims {
  const given: AccountClaims = { ...trusted, name };
  const claims: AccountClaims = {};
  for (const field of ["name", ...IDENTIFIERS] as const) {
    const { data } = CLAIM_SCHEMAS[field].safeParse(given[field]);
    if (data) claims[field] = data;
  }
  return claims;
}

/**
 * Returns the form in which identifiers are compared. Only ASCII letters are put in lower case,
 * because toLowerCase would turn the Kelvin sign (U+212A) into the k of someone else's login.
 */
function keyOf(identifier: Identifier, value: string): string {
  const folded = value.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  // Leading zeros are ignored, because a spreadsheet may have removed them from the roster.
  if (identifier === "studentId") {
    return `id ${/^\d+$/.test(folded) ? folded.replace(/^0+(?=\d)/, "") : folded}`;
  }
  // A login with an @ is compared with emails, because some course sites use the email as the
  // login.
  return identifier === "email" || folded.includes("@") ? `email ${folded}` : `login ${folded}`;
}

function localPartOf(email: string): string {
  return email.replace(/@[^@]*$/, "");
}

function differs(identifier: Identifier, person: Person, claims: AccountClaims): boolean {
  const ours = person[identifier];
  const theirs = claims[identifier];
  return !!ours && !!theirs && keyOf(identifier, ours) !== keyOf(identifier, theirs);
}

function reasonToAskConfirmation(
  person: Person,
  claims: AccountClaims,
  matchingIdentifiers: Identifier[],
): string | null {
  if (person.role !== "student")
    return "The account matches a member of staff, so the link must be confirmed.";
  if (differs("studentId", person, claims))
    return "The account's student id differs from the one on the roster.";
  // If a roster has no logins, each login is taken from the part of the email before the @. On the
  // campus's own systems, that login may belong to someone else.
  const isLocalPart = person.login === localPartOf(person.email ?? "").toLowerCase();
  if (matchingIdentifiers.join() === "login" && isLocalPart && differs("email", person, claims)) {
    return "The account's email differs from the one on the roster.";
  }
  return null;
}

/** Returns one match for each distinct account, in the order given. */
export function matchAll(
  accounts: readonly ExternalAccount[],
  people: readonly StoredPerson[],
  accountLinks: readonly StoredAccountLink[],
): AccountMatch[] {
  const byId = new Map(people.map((person) => [person.id, person]));
  const byKey = new Map<string, Set<StoredPerson>>();
  for (const person of people) {
    for (const identifier of IDENTIFIERS) {
      const value = person[identifier];
      if (value === null) continue;
      const key = keyOf(identifier, value);
      byKey.set(key, (byKey.get(key) ?? new Set<StoredPerson>()).add(person));
    }
  }
  const byAccount = new Map(
    accountLinks.map((accountLink) => [accountKeyOf(accountLink), accountLink]),
  );
  const confirmedLinks = accountLinks.filter(({ state }) => state === "tied");
  const alreadyLinked = new Set(
    confirmedLinks.map(({ personId, issuer }) => `${personId} ${issuer}`),
  );
  const takenLogins = new Set(people.map(({ login }) => login));

  function personToAddFor(claims: AccountClaims): Omit<Person, "role"> | null {
    const { name, email = null, studentId = null } = claims;
    const { data: login } = loginSchema.safeParse(claims.login ?? localPartOf(email ?? ""));
    if (login === undefined || takenLogins.has(login)) return null;
    takenLogins.add(login);
    return { login, name: name ?? login, email, studentId, section: null, active: true };
  }

  function match(account: ExternalAccount): AccountMatch {
    const earlier = byAccount.get(accountKeyOf(account));
    const owner = earlier && byId.get(earlier.personId);
    if (owner && earlier.state === "tied")
      return { account, kind: "already-linked", person: owner };

    const claims = claimsOf(account);
    const hits = IDENTIFIERS.flatMap((identifier) => {
      const candidates = claims[identifier] && byKey.get(keyOf(identifier, claims[identifier]));
      return candidates ? [{ identifier, candidates }] : [];
    });
    const [first] = hits;
    if (first === undefined)
      return { account, kind: "unmatched", newcomer: personToAddFor(claims) };
    const [person, another] = [...first.candidates].filter((candidate) =>
      hits.every(({ candidates }) => candidates.has(candidate)),
    );
    if (person === undefined || another !== undefined) {
      const logins = new Set(
        hits.flatMap(({ candidates }) => [...candidates].map(({ login }) => login)),
      );
      const reason = `The account's details match more than one person: ${[...logins].join(", ")}.`;
      return { account, kind: "ambiguous", reason };
    }

    const matchingIdentifiers = hits.map(({ identifier }) => identifier);
    let reason = reasonToAskConfirmation(person, claims, matchingIdentifiers);
    if (account.isStudentIdEditable && matchingIdentifiers.join() === "studentId")
      reason ??= "Only the student id matches, and the account's owner may be able to edit that.";
    if (alreadyLinked.has(`${person.id} ${account.issuer}`)) {
      reason = "Another account from the same provider is already linked to this person.";
    } else if (owner === person) {
      reason = earlier?.reason ?? "The account was previously unlinked from this person.";
    }
    if (reason !== null) return { account, kind: "unconfirmed", person, reason };
    return { account, kind: "matched", person, basis: first.identifier };
  }

  const matches = new Map<string, AccountMatch>();
  for (const account of accounts) {
    if (!matches.has(accountKeyOf(account))) matches.set(accountKeyOf(account), match(account));
  }
  return requireConfirmationOfDuplicates([...matches.values()]);
}

function accountKeyOf({ issuer, subject }: Pick<AccountLink, "issuer" | "subject">): string {
  return JSON.stringify([issuer, subject]);
}

/**
 * If several accounts of one list match the same person, all of them must wait for confirmation.
 */
function requireConfirmationOfDuplicates(matches: readonly AccountMatch[]): AccountMatch[] {
  const byPerson = Map.groupBy(matches, (match) => "person" in match && match.person);
  return matches.map((match) => {
    if (match.kind !== "matched" || byPerson.get(match.person)?.length === 1) return match;
    const reason = "Another account from the same provider matches this person too.";
    return { account: match.account, kind: "unconfirmed", person: match.person, reason };
  });
}
