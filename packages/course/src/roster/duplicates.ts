/**
 * Finds rows that repeat a student, and different students who have the same login, email or id.
 */
import { quote } from "../wording.ts";
import { MAX_LENGTHS, type RosterEntry } from "./entry.ts";
import type { RosterProblem, Skipped } from "./problems.ts";

/**
 * Merges a student's rows into one that lists all their sections, since a registrar writes a row
 * for each section.
 */
export function mergeRepeats(rows: readonly RosterEntry[]): {
  entries: RosterEntry[];
  repeats: Skipped[];
} {
  const students = Map.groupBy(rows, ({ login, name, email, studentId, canvas }) =>
    JSON.stringify([login, name, email, studentId, canvas?.id]).toLowerCase(),
  );
  const entries: RosterEntry[] = [];
  const repeats: Skipped[] = [];
  for (const group of students.values()) {
    const [first, ...others] = group as [RosterEntry, ...RosterEntry[]];
    const sections = [...new Set(group.flatMap(({ section }) => section ?? []))].sort();
    entries.push({ ...first, section: sections.join(", ").slice(0, MAX_LENGTHS.section) || null });
    const reason = `${first.name ?? first.login} is also on line ${first.line}, so the two rows were merged.`;
    for (const { line } of others) repeats.push({ line, reason });
  }
  return { entries, repeats };
}

export function findDuplicates(entries: readonly RosterEntry[]): RosterProblem[] {
  const firstLines = new Map<string, number>();
  return entries.flatMap(({ line, email, studentId, canvas, ...entry }) => {
    // A login that was derived from an email address is not checked here. Two such logins collide
    // only if neither student is in the course yet, because an existing student keeps their login.
    // `planImport` checks that.
    const login = entry.loginFromEmail ? null : entry.login;
    const values = { "student id": studentId, email, login, "Canvas id": canvas?.id };
    for (const [field, value] of Object.entries(values)) {
      if (!value) continue;
      const key = `${field} ${value.toLowerCase()}`;
      const first = firstLines.get(key);
      if (first !== undefined) {
        return [{ line, problem: `the ${field} ${quote(value)} is also on line ${first}.` }];
      }
      firstLines.set(key, line);
    }
    return [];
  });
}
