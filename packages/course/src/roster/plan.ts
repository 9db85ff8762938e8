/**
 * Works out what importing a roster would change. The preview and the import both use this plan.
 */
import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Person, RosterChange, RosterImport } from "#protocol";
import { formatTruncatedList, quote } from "../wording.ts";
import { assignmentIdOf } from "./canvas-columns.ts";
import type { RosterEntry } from "./entry.ts";
import { createMatcher, isSameId, isSameName } from "./match.ts";
import type { CanvasIdentity, Member } from "./member.ts";
import { invalidRosterError, type RosterProblem } from "./problems.ts";
import type { Roster } from "./read.ts";

export interface RosterPlan extends Omit<RosterImport, "applied"> {
  /** The people to store, one for each change. `previousLogin` is null for someone new. */
  writes: { previousLogin: string | null; member: Member }[];
}

interface MemberChange {
  action: RosterChange["action"];
  line: number | null;
  before: Member | null;
  after: Member;
}

function personOf({ login, role, name, email, studentId, section, active }: Member): Person {
  return { login, role, name, email, studentId, section, active };
}

function newMember({ login, name, email, studentId, section, canvas }: RosterEntry): Member {
  const details = { name: name ?? login, email, studentId, section, canvas };
  return { login, role: "student", active: true, ...details };
}

/**
 * Merges a student's stored Canvas data (ids and excusals) with that in the imported file.
 * `assignments` are Canvas's ids for the assignments that have a column in the file. A stored
 * excusal is kept if its assignment has no column.
 */
function updatedCanvas(
  stored: CanvasIdentity | null,
  imported: CanvasIdentity | null,
  assignments: ReadonlySet<string | undefined>,
): CanvasIdentity | null {
  if (stored === null || imported === null) return imported ?? stored;
  // If `excused` is missing, the imported file is a class roster and not a grade book. An export
  // needs the data that was stored from the grade book, so that data is kept unless the student's
  // Canvas id has changed.
  if (imported.excused === undefined) return imported.id === stored.id ? stored : imported;
  const kept = stored.excused?.filter((id) => !assignments.has(id)) ?? [];
  return { ...imported, excused: [...kept, ...imported.excused].sort() };
}

/**
 * Applies a row to a member. Fields that the row lacks are kept. The login never changes, because
 * signed receipts contain it.
 */
function applyRow(
  member: Member,
  entry: RosterEntry,
  assignments: ReadonlySet<string | undefined>,
): Member {
  const keepsId = entry.studentId === null || isSameId(member.studentId ?? "", entry.studentId);
  return {
    ...member,
    name: entry.name ?? member.name,
    email: entry.email ?? member.email,
    studentId: keepsId ? member.studentId : entry.studentId,
    section: entry.section ?? member.section,
    canvas: updatedCanvas(member.canvas, entry.canvas, assignments),
    active: true,
  };
}

function warningsAbout(
  memberChanges: readonly MemberChange[],
  namesWithoutLogin: string[],
): string[] {
  const returning = memberChanges.flatMap(({ before }) =>
    before?.active === false ? before.login : [],
  );
  const nameless = memberChanges.flatMap(({ before, after: { name, login } }) =>
    before === null && name === login ? login : [],
  );
  const renamed = memberChanges.flatMap(({ before, after }) =>
    before !== null && before.name !== before.login && !isSameName(before.name, after.name)
      ? `${before.login} (now ${after.name})`
      : [],
  );
  const warn = (logins: string[], what: string): string[] =>
    logins.length === 0 ? [] : [`${what}: ${formatTruncatedList(logins)}.`];
  return [
    ...warn(returning, "The file reactivates these students"),
    ...warn(renamed, "The file changes the names of these students, but not their logins"),
    ...warn(
      namesWithoutLogin,
      "These students cannot be added, because the file has no login or email for them",
    ),
    ...warn(
      nameless,
      "The file has no name for these students, so their logins are used as their names",
    ),
  ];
}

/** `people` is everyone in the course, staff and the inactive included. */
export function planImport(
  roster: Roster,
  people: readonly Member[],
  { deactivateMissing }: { deactivateMissing: boolean },
): RosterPlan {
  const match = createMatcher(people);
  const assignments = new Set(roster.canvasColumns?.map(({ heading }) => assignmentIdOf(heading)));
  const lineByMember = new Map<Member, number>();
  const memberChanges: MemberChange[] = [];
  const skipped = [...roster.skipped];
  const problems: RosterProblem[] = [];
  const lineByNewLogin = new Map<string, number>();
  const namesWithoutLogin: string[] = [];
  let unchanged = 0;

  for (const entry of roster.entries) {
    const { line } = entry;
    const found = match(entry);
    if ("problem" in found) {
      problems.push({ line, problem: found.problem });
      continue;
    }
    const before = found.member;
    if (before === null && entry.login === "") {
      const name = entry.name ?? entry.studentId ?? `Line ${line}`;
      namesWithoutLogin.push(name);
      skipped.push({ line, reason: `${name} has neither a login nor an email address.` });
    } else if (before === null && lineByNewLogin.has(entry.login)) {
      const problem =
        `the login ${quote(entry.login)} is also on line ${lineByNewLogin.get(entry.login)}. ` +
        "Add one of the two students by hand, with their email and another login.";
      problems.push({ line, problem });
    } else if (before === null) {
      lineByNewLogin.set(entry.login, line);
      memberChanges.push({ action: "add", line, before, after: newMember(entry) });
    } else if (lineByMember.has(before)) {
      problems.push({
        line,
        problem: `this row and line ${lineByMember.get(before)} both match ${before.login}.`,
      });
    } else if (before.role !== "student") {
      skipped.push({ line, reason: `${before.login} is on the course's staff.` });
    } else {
      lineByMember.set(before, line);
      const after = applyRow(before, entry, assignments);
      if (isDeepStrictEqual(before, after)) unchanged++;
      else memberChanges.push({ action: "update", line, before, after });
    }
  }
  if (problems.length > 0) throw invalidRosterError(problems);

  const missing = people
    .filter((member) => member.role === "student" && member.active && !lineByMember.has(member))
    .sort((one, other) => (one.login < other.login ? -1 : 1));
  for (const before of deactivateMissing ? missing : []) {
    memberChanges.push({
      action: "deactivate",
      line: null,
      before,
      after: { ...before, active: false },
    });
  }

  const changes = memberChanges.map(({ action, line, before, after }): RosterChange => {
    return { action, line, before: before && personOf(before), after: personOf(after) };
  });
  const canvas = memberChanges.map(({ after }) => after.canvas);
  const fingerprint = createHash("sha256").update(JSON.stringify([changes, canvas]));
  return {
    planId: fingerprint.digest("hex").slice(0, 16),
    layout: roster.layout,
    columns: roster.columns,
    changes,
    unchanged,
    missing: missing.map(({ login }) => login),
    skipped: skipped.sort((one, other) => one.line - other.line),
    warnings: [...roster.warnings, ...warningsAbout(memberChanges, namesWithoutLogin)],
    writes: memberChanges.map(({ before, after }) => ({
      previousLogin: before?.login ?? null,
      member: after,
    })),
  };
}
