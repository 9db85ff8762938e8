import type { KnownSolution } from "#protocol";
import type { Database } from "./database.ts";

/**
 * Returns the solutions from outside the class, such as published ones, with which the assignment's
 * turn-ins are compared for similarity.
 */
export function readKnownSolutions(db: Database, assignment: string): Promise<KnownSolution[]> {
  return db
    .selectFrom("known_solutions")
    .select(["name", "text"])
    .where("assignment", "=", assignment)
    .orderBy("place")
    .execute();
}

/** Like `readKnownSolutions`, but returns only the files' names. */
export async function listKnownSolutions(db: Database, assignment: string): Promise<string[]> {
  const rows = await db
    .selectFrom("known_solutions")
    .select("name")
    .where("assignment", "=", assignment)
    .orderBy("place")
    .execute();
  return rows.map(({ name }) => name);
}

/** Replaces the assignment's known solutions with these. The caller holds `lockKnownSolutions`. */
export async function saveKnownSolutions(
  trx: Database,
  assignment: string,
  files: readonly KnownSolution[],
): Promise<void> {
  await trx.deleteFrom("known_solutions").where("assignment", "=", assignment).execute();
  if (files.length === 0) return;
  // `place` is the file's index in the list, which keeps the files in order.
  const rows = files.map((file, place) => ({ ...file, assignment, place }));
  await trx.insertInto("known_solutions").values(rows).execute();
}
