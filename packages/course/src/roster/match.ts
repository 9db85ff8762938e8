/** Tells which of the course's people a row is. In doubt it refuses: grades hang on the answer. */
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
function isSameName(one: string, other: string): boolean {
  const [ones, others] = [nameWords(one), nameWords(other)];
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
  if (!isDoubtful) return null;
  return (
    `it has the ${evidence[0]} of ${member.login} (${[name, studentId ?? email ?? []].flat().join(", ")}), ` +
    `but seems to be someone else: ${quote(entry.name ?? entry.login)}. ` +
    "Correct the row or the person, or give the row a login of its own."
  );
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
    // The local part of an address that agrees is no second witness.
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
