/**
 * Matches a roster's row to a person in the course. A doubtful match is refused, because it could
 * give one student another's grades.
 */
import type { Person } from "#protocol";
import { quote } from "../wording.ts";
import type { RosterEntry } from "./entry.ts";
import type { Member } from "./member.ts";

/** `member` is null if the row is a new person. `problem` says why the row is refused. */
export type Match = { member: Member | null } | { problem: string };

type Identifiers = Pick<Member, "login" | "email" | "studentId" | "canvas">;

function identifiersOf({
  login,
  email,
  studentId,
  canvas,
}: Identifiers): [field: string, lookupKey: string][] {
  const values = { login, "student id": studentId, email, "Canvas id": canvas?.id };
  return Object.entries(values).flatMap(([field, value]): [string, string][] =>
    value ? [[field, `${field} ${value.toLowerCase()}`]] : [],
  );
}

/**
 * Compares two student ids. `imported` comes from the roster file, where a spreadsheet may have
 * dropped its leading zeros.
 */
export function isSameId(stored: string, imported: string): boolean {
  if (stored.toLowerCase() === imported.toLowerCase()) return true;
  return /^\d+$/.test(imported) && stored.replace(/^0+/, "") === imported;
}

function nameWords(name: string): string[] {
  return name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().split(/[ -]/);
}

/** Whether all the words of one name are in the other, as when one has a middle name. */
export function isSameName(one: string, other: string): boolean {
  const ones = nameWords(one);
  const others = nameWords(other);
  return ones.every((word) => others.includes(word)) || others.every((word) => ones.includes(word));
}

/**
 * Returns a reason to doubt that the row is this member, or null if there is none. `evidence` lists
 * the fields in which the row and the member agree. A single field may agree by a typing error or
 * by chance.
 */
function reasonToDoubtMatch(
  entry: RosterEntry,
  member: Member,
  evidence: readonly string[],
): string | null {
  if (evidence.length > 1) return null;
  const { studentId, email, name } = member;
  const idDiffers =
    studentId !== null &&
    entry.studentId !== null &&
    !isSameId(studentId, entry.studentId) &&
    !isSameId(entry.studentId, studentId);
  const nameDiffers = entry.name !== null && name !== member.login && !isSameName(name, entry.name);
  const loginDiffers = entry.login !== member.login;
  // `emailDiffers` is used only if the emails did not match, so they differ if both are present.
  const emailDiffers = email !== null && entry.email !== null;
  const matchesOnlyLoginFromEmail = entry.loginFromEmail && evidence[0] === "login";
  const isDoubtful = matchesOnlyLoginFromEmail
    ? idDiffers || (emailDiffers && nameDiffers)
    : nameDiffers && (idDiffers || (loginDiffers && evidence[0] !== "email"));
  // A new family name often brings a new login and email address. The id and the given name stay.
  const isRenamed =
    evidence[0] === "student id" && nameWords(name)[0] === nameWords(entry.name ?? "")[0];
  if (!isDoubtful || isRenamed) return null;
  const adviceIfDifferentPerson = matchesOnlyLoginFromEmail
    ? "add the person in this row on the People page, with their email and a login that nobody else has"
    : `correct the ${evidence[0]} in the row or in the course`;
  return (
    `it has the ${evidence[0]} of ${member.login} (${[name, studentId ?? email ?? []].flat().join(", ")}), ` +
    `but seems to be someone else: ${quote(entry.name ?? entry.login)}. ` +
    `If it is the same person, first give ${member.login} the row's name, email and student id, ` +
    `with umix people set or on the People page. If not, ${adviceIfDifferentPerson}.`
  );
}

/**
 * Returns the identifiers that no other person may have. On some course sites a login is an email
 * address, so such a login counts as an email.
 */
function uniqueIdentifiersOf({ login, email, studentId }: Person): string[] {
  const identifiers = [
    login.includes("@") && `email ${login}`,
    email && `email ${email}`,
    studentId && `student id ${studentId}`,
  ];
  return identifiers.flatMap((identifier) => (identifier ? identifier.toLowerCase() : []));
}

/**
 * Returns a message if an edit gives a person an email or student id that someone else has, and
 * otherwise null. With such a duplicate, a roster's row could match either person.
 */
export function describeDuplicateEmailOrId(
  before: Person | null,
  after: Person,
  people: readonly Person[],
): string | null {
  const had = new Set(before && uniqueIdentifiersOf(before));
  const gained = new Set(uniqueIdentifiersOf(after).filter((identifier) => !had.has(identifier)));
  for (const other of people) {
    const identifier = uniqueIdentifiersOf(other).find((one) => gained.has(one));
    if (identifier === undefined || other.login === after.login) continue;
    const who = `${other.login} (${other.name}${other.active ? "" : ", inactive"})`;
    const field = identifier.startsWith("email") ? "email" : "student id";
    return `${who} has that ${field} already. Change that person's ${field} first, or enter a different ${field}.`;
  }
  return null;
}

export function createMatcher(people: readonly Member[]): (entry: RosterEntry) => Match {
  const byIdentifier = new Map<string, Member[]>();
  for (const member of people) {
    for (const [, key] of identifiersOf(member)) {
      const sharing = byIdentifier.get(key);
      if (sharing === undefined) byIdentifier.set(key, [member]);
      else sharing.push(member);
    }
  }

  return (entry) => {
    const evidence = new Map<Member, string[]>();
    const note = (field: string, key: string): void => {
      for (const member of byIdentifier.get(key) ?? []) {
        evidence.set(member, [...(evidence.get(member) ?? []), field]);
      }
    };
    for (const [field, key] of identifiersOf(entry)) {
      if (field !== "login" || !entry.loginFromEmail) note(field, key);
    }
    // On some course sites a login is an email address, so each is also looked up as the other.
    if (entry.login.includes("@")) note("email", `email ${entry.login}`);
    if (entry.email !== null) note("email", `login ${entry.email.toLowerCase()}`);
    if (entry.loginFromEmail) {
      const [withSameLogin] = byIdentifier.get(`login ${entry.login}`) ?? [];
      if (evidence.size === 0 || (withSameLogin && evidence.has(withSameLogin))) {
        note("login", `login ${entry.login}`);
      }
    }

    const [found, ...others] = evidence;
    if (found === undefined) return { member: null };
    if (others.length > 0) {
      const identifiers = [...evidence].map(([{ login }, [field]]) => `the ${field} of ${login}`);
      return { problem: `it could be more than one person: it has ${identifiers.join(" and ")}.` };
    }
    const [member, fields] = found;
    // A login that was taken from the email adds no evidence when the email already agrees.
    const isImpliedByEmail = (field: string): boolean =>
      field === "login" && entry.loginFromEmail && fields.includes("email");
    const problem = reasonToDoubtMatch(
      entry,
      member,
      fields.filter((field) => !isImpliedByEmail(field)),
    );
    return problem === null ? { member } : { problem };
  };
}
