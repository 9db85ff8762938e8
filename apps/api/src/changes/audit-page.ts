import type { AuditEntry } from "#protocol";
import { countGradeMoves, listGradeMoves, type Database } from "#store";

/** One change of a deadline can move a whole class's grades, so a page ends early at this many. */
const MOST_MOVES = 10_000;

/** The first of `entries` with their moves: as many as fit on a page, and at least one. */
export async function withMoves(
  db: Database,
  entries: readonly Omit<AuditEntry, "moves">[],
): Promise<AuditEntry[]> {
  const idsOf = (some: typeof entries): number[] => some.map(({ id }) => id);
  const counts = await countGradeMoves(db, idsOf(entries));
  const page: Omit<AuditEntry, "moves">[] = [];
  let total = 0;
  for (const entry of entries) {
    if (total >= MOST_MOVES) break;
    page.push(entry);
    total += counts.get(entry.id) ?? 0;
  }
  const moves = await listGradeMoves(db, idsOf(page));
  return page.map((entry) => ({ ...entry, moves: moves.get(entry.id) ?? [] }));
}
