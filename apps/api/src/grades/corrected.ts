import { correctedGrades, entryOf, mostUsableLateDays } from "#course";
import type { ApiResponse } from "#protocol";
import { listAssignments, type Database } from "#store";
import { setImmediate } from "node:timers/promises";
import { readTermFacts } from "./term-facts.ts";

type Corrected = ApiResponse<"listCorrectedGrades">["grades"];

/**
 * Lists the active students' grades that differ from those of release 1.1.0, which spent late days
 * in another order. Call it inside `inSnapshot`.
 */
export async function listCorrectedGrades(db: Database): Promise<Corrected> {
  const inOrderOfCreation = await listAssignments(db);
  const corrected: Corrected = [];
  for (const { member, allowed, works } of (await readTermFacts(db)).students) {
    const term = inOrderOfCreation.map(({ name }) => entryOf(works, name));
    // The order matters only to a student who is late for at least two assignments.
    if (term.filter((work) => mostUsableLateDays(work) > 0).length < 2) continue;
    const { login, name } = member;
    corrected.push(...correctedGrades(allowed, term).map((grade) => ({ login, name, ...grade })));
    await setImmediate();
  }
  return corrected;
}
