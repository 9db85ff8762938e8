/** A new weight moves no grade, so the students whose course percentage it moves are named in a warning. */
import { count, entryOf, listSome, weightedPercent } from "#course";
import type { Assignment } from "#protocol";
import { inSnapshot, type Database } from "#store";
import { loadTerms } from "./term.ts";

/** Call it once the new weight is stored. `before` is the assignment with its old weight. */
export async function warningsAboutWeight(db: Database, before: Assignment): Promise<string[]> {
  const { assignments, students } = await inSnapshot(db, (trx) => loadTerms(trx));
  const earlier = assignments.map((one) =>
    one.name === before.name ? { ...one, weight: before.weight } : one,
  );
  const moved = students.flatMap(({ member, grades }) => {
    const percentUnder = (weighted: Assignment[]): number | "none" =>
      weightedPercent(
        weighted.map((one) => ({ ...one, score: entryOf(grades, one.name).score })),
      ) ?? "none";
    const from = percentUnder(earlier);
    const to = percentUnder(assignments);
    return from === to ? [] : `${member.login} (${from} to ${to})`;
  });
  if (moved.length === 0) return [];
  return [
    `The new weight moves the course percentage of ${count(moved.length, "student")}: ${listSome(moved)}.`,
  ];
}
