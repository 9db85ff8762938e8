import type { AuditEntry } from "#protocol";
import { countGradeChanges, listGradeChanges, type Database } from "#store";

/**
 * Each audit entry lists the grades that it changed (its `moves`). A page of the log ends early
 * once it has this many grade changes, because one change of a deadline can change the grades of a
 * whole class.
 */
const MAX_GRADE_CHANGES_PER_PAGE = 10_000;

/**
 * Returns as many of the leading `entries` as fit on a page, each with the grades that it changed.
 * At least one entry is returned.
 */
export async function pageWithGradeChanges(
  db: Database,
  entries: readonly Omit<AuditEntry, "moves">[],
): Promise<AuditEntry[]> {
  const idsOf = (some: typeof entries): number[] => some.map(({ id }) => id);
  const counts = await countGradeChanges(db, idsOf(entries));
  const page: Omit<AuditEntry, "moves">[] = [];
  let total = 0;
  for (const entry of entries) {
    if (total >= MAX_GRADE_CHANGES_PER_PAGE) break;
    page.push(entry);
    total += counts.get(entry.id) ?? 0;
  }
  const moves = await listGradeChanges(db, idsOf(page));
  return page.map((entry) => ({ ...entry, moves: moves.get(entry.id) ?? [] }));
}
