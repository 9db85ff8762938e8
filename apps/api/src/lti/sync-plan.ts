/**
 * Plans the changes that the roster of a course site (in LTI, a platform) makes to our roster. A
 * preview and a sync use the same plan.
 */
import { describeDuplicateEmailOrId, getOrThrow } from "#course";
import {
  personSchema,
  type Person,
  type Platform,
  type RosterChange,
  type RosterImport,
} from "#protocol";
import type { StoredPerson, StoredAccountLink } from "#store";
import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import {
  claimsOf,
  matchAll,
  type AccountMatch,
  type ExternalAccount,
} from "../accounts/match-account.ts";
import { Refusal } from "../refusal.ts";
import { accountOf, roleOf, type SiteMember } from "./people.ts";

export interface SyncPlan extends Omit<RosterImport, "applied"> {
  matches: AccountMatch[];
  newcomers: { account: ExternalAccount; login: string }[];
}

/**
 * Reactivates the person, and fills in the details that our roster lacks. It never overwrites our
 * details, because students can edit theirs at the course site, so those are less trustworthy.
 */
function updatedPerson(
  before: Person,
  account: ExternalAccount,
  people: readonly Person[],
): Person {
  const { name = before.name, email = null, studentId = null } = claimsOf(account);
  const withoutIdentifiers = {
    ...before,
    active: true,
    name: before.name === before.login ? name : before.name,
  };
  const withIdentifiers = {
    ...withoutIdentifiers,
    email: before.email ?? email,
    studentId: before.studentId ?? studentId,
  };
  return isDeepStrictEqual(withoutIdentifiers, withIdentifiers) ||
    describeDuplicateEmailOrId(before, withIdentifiers, people) !== null
    ? withoutIdentifiers
    : withIdentifiers;
}

function whyLeftOut(match: AccountMatch): string | null {
  if (match.kind === "ambiguous") return match.reason;
  if (match.kind === "unmatched")
    return match.newcomer
      ? null
      : "The course site sent no login or email for this student, or someone in this course already uses that login. Add the student by hand.";
  if (match.person.role !== "student") return `${match.person.login} is on the course's staff.`;
  return match.kind === "unconfirmed"
    ? `The account may belong to ${match.person.login}, but an instructor must confirm that first. ${match.reason}`
    : null;
}

/** `accountLinks` are the existing links between our people and their external accounts. */
export function planSync(
  platform: Platform,
  members: readonly SiteMember[],
  {
    people,
    accountLinks,
    deactivateMissing,
  }: { people: StoredPerson[]; accountLinks: StoredAccountLink[]; deactivateMissing: boolean },
): SyncPlan {
  const isStudent = ({ status, roles }: SiteMember): boolean =>
    status === "Active" && roleOf(roles) === "student";
  const rowNumberByUserId = new Map(members.map(({ user_id }, index) => [user_id, index + 1]));
  const accounts = members.filter(isStudent).map((member) => accountOf(platform, member));
  if (accounts.length === 0)
    throw new Refusal("conflict", "The course site lists no students, so nothing was changed.");

  const matches = matchAll(accounts, people, accountLinks);
  const plan = {
    changes: [] as RosterChange[],
    unchanged: 0,
    newcomers: [] as SyncPlan["newcomers"],
    skipped: [] as SyncPlan["skipped"],
  };
  const skip = (subject: string, name: string | undefined, why: string): unknown =>
    plan.skipped.push({
      line: getOrThrow(rowNumberByUserId, subject),
      reason: `${name ?? `Account ${subject}`}: ${why}`,
    });
  for (const { user_id, name } of members.filter((member) => !isStudent(member)))
    skip(user_id, name, "They are not an active student at the course site.");

  for (const match of matches) {
    const { account } = match;
    const line = rowNumberByUserId.get(account.subject) ?? null;
    const why = whyLeftOut(match);
    if (why !== null) skip(account.subject, account.name, why);
    else if (match.kind === "unmatched" && match.newcomer) {
      plan.changes.push({
        action: "add",
        line,
        before: null,
        after: { ...match.newcomer, role: "student" },
      });
      plan.newcomers.push({ account, login: match.newcomer.login });
    } else if ("person" in match) {
      const before = personSchema.parse(match.person);
      const after = updatedPerson(before, account, people);
      if (isDeepStrictEqual(before, after)) plan.unchanged++;
      else plan.changes.push({ action: "update", line, before, after });
    }
  }

  const listed = new Set(matches.flatMap((match) => ("person" in match ? match.person.login : [])));
  const missing = people.filter(
    ({ role, active, login }) => role === "student" && active && !listed.has(login),
  );
  // Nobody is deactivated while an account is unmatched, because it may belong to a student who
  // seems to be missing.
  const areAllAccountsResolved = matches.every(
    (match) => "person" in match || whyLeftOut(match) === null,
  );
  const warnings =
    deactivateMissing && !areAllAccountsResolved
      ? ["Nobody is deactivated, since some accounts could not be matched to a person."]
      : [];
  for (const person of deactivateMissing && areAllAccountsResolved ? missing : []) {
    const before = personSchema.parse(person);
    plan.changes.push({
      action: "deactivate",
      line: null,
      before,
      after: { ...before, active: false },
    });
  }

  const newLinks = matches.flatMap((match) =>
    match.kind === "matched" ? [[match.account.subject, match.person.login]] : [],
  );
  const planId = createHash("sha256")
    .update(JSON.stringify([plan.changes, newLinks]))
    .digest("hex")
    .slice(0, 16);
  plan.skipped.sort((one, other) => one.line - other.line);
  return {
    ...plan,
    planId,
    layout: "Course site",
    missing: missing.map(({ login }) => login),
    warnings,
    matches,
  };
}
