/** Tells which of the course's people a row is. In doubt it refuses: grades hang on the answer. */
import type { Person } from "#protocol";
import { quote } from "../wording.ts";
import type { Entry } from "./entry.ts";
import type { Member } from "./member.ts";

export type Match = { member: Member | null } | { problem: string };

type Identifiers = Pick<Member, "login" | "email" | "studentId" | "canvas">;

function identifiersOf({ login, email, studentId, canvas }: Identifiers): [string, string][] {
  const values = { login, "student id": studentId, email, "Canvas id": canvas?.id };
  return Object.entries(values).flatMap(([field, value]): [string, string][] =>
    value ? [[field, `${field} ${value.toLowerCase()}`]] : [],
  );
}

/** A spreadsheet takes the zeros off the front of a number. */
export function isSameId(stored: string, read: string): boolean {
  if (stored.toLowerCase() === read.toLowerCase()) return true;
  return /^\d+$/.test(read) && stored.replace(/^0+/, "") === read;
}

function nameWords(name: string): string[] {
  return name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().split(/[ -]/);
}

/** Whether one is the other, perhaps with more names in it. */
export function isSameName(one: string, other: string): boolean {
  const ones = nameWords(one);
  const others = nameWords(other);
  return ones.every((word) => others.includes(word)) || others.every((word) => ones.includes(word));
}

/** `evidence` lists the fields that agree. One alone may be a typing error, or a namesake. */
function doubtAbout(entry: Entry, member: Member, evidence: readonly string[]): string | null {
  if (evidence.length > 1) return null;
  const { studentId, email, name } = member;
  const otherId =
    studentId !== null &&
    entry.studentId !== null &&
    !isSameId(studentId, entry.studentId) &&
    !isSameId(entry.studentId, studentId);
  const otherName = entry.name !== null && name !== member.login && !isSameName(name, entry.name);
  const otherLogin = entry.login !== member.login;
  const otherEmail = email !== null && entry.email !== null;
  const onlyLocalPart = entry.loginFromEmail && evidence[0] === "login";
  const isDoubtful = onlyLocalPart
    ? otherId || (otherEmail && otherName)
    : otherName && (otherId || (otherLogin && evidence[0] !== "email"));
  // A new family name often brings a new login and address. The id and the given name stay.
  const isRenamed =
    evidence[0] === "student id" && nameWords(name)[0] === nameWords(entry.name ?? "")[0];
  if (!isDoubtful || isRenamed) return null;
  const ifNot = onlyLocalPart
    ? "add the newcomer by hand, with their email and another login"
    : `correct the ${evidence[0]} in the row or in the course`;
  return (
    `it has the ${evidence[0]} of ${member.login} (${[name, studentId ?? email ?? []].flat().join(", ")}), ` +
    `but seems to be someone else: ${quote(entry.name ?? entry.login)}. ` +
    `If it is the same person, first give ${member.login} the row's name, email and student id, ` +
    `with umix people set or on the People page. If not, ${ifNot}.`
  );
}

/** Some course sites have people log in with their address, so a login can be an email too. */
function claimsOf({ login, email, studentId }: Person): string[] {
  const claims = [
    login.includes("@") && `email ${login}`,
    email && `email ${email}`,
    studentId && `student id ${studentId}`,
  ];
  return claims.flatMap((claim) => (claim ? claim.toLowerCase() : []));
}

/** Says who else has an email or student id that `after` gains. A roster could then mean either. */
export function findClash(
  before: Person | null,
  after: Person,
  people: readonly Person[],
): string | null {
  const had = new Set(before && claimsOf(before));
  const gained = new Set(claimsOf(after).filter((claim) => !had.has(claim)));
  for (const other of people) {
    const claim = claimsOf(other).find((one) => gained.has(one));
    if (claim === undefined || other.login === after.login) continue;
    const who = `${other.login} (${other.name}${other.active ? "" : ", inactive"})`;
    const field = claim.startsWith("email") ? "email" : "student id";
    return `${who} has that ${field} already. Change theirs first, or give another.`;
  }
  return null;
}

export function createMatcher(people: readonly Member[]): (entry: Entry) => Match {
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
    // Some course sites have people log in with their address.
    if (entry.login.includes("@")) note("email", `email ${entry.login}`);
    if (entry.email !== null) note("email", `login ${entry.email.toLowerCase()}`);
    if (entry.loginFromEmail) {
      const [namesake] = byIdentifier.get(`login ${entry.login}`) ?? [];
      if (evidence.size === 0 || (namesake && evidence.has(namesake))) {
        note("login", `login ${entry.login}`);
      }
    }

    const [found, ...others] = evidence;
    if (found === undefined) return { member: null };
    if (others.length > 0) {
      const claims = [...evidence].map(([{ login }, [field]]) => `the ${field} of ${login}`);
      return { problem: `it could be more than one person: it has ${claims.join(" and ")}.` };
    }
    const [member, fields] = found;
    // A login that was taken from the email adds no evidence when the email already agrees.
    const isEcho = (field: string): boolean =>
      field === "login" && entry.loginFromEmail && fields.includes("email");
    const problem = doubtAbout(
      entry,
      member,
      fields.filter((field) => !isEcho(field)),
    );
    return problem === null ? { member } : { problem };
  };
}
