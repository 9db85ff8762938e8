import { correctedGrades, entryOf, usefulLateDays } from "#course";
import type { ApiResponse } from "#protocol";
import { listAssignments, type Database } from "#store";
import { setImmediate } from "node:timers/promises";
import { readTermFacts } from "./term-facts.ts";

type Corrected = ApiResponse<"listCorrectedGrades">["grades"];

/** The active students' grades that release 1.1.0 gave differently. Call it in a snapshot. */
export async function listCorrectedGrades(db: Database): Promise<Corrected> {
  const inOrderOfCreation = await listAssignments(db);
  const corrected: Corrected = [];
  for (const { member, allowed, works } of (await readTermFacts(db)).students) {
    const term = inOrderOfCreation.map(({ name }) => entryOf(works, name));
    // The order of spending matters only to someone who is late for two assignments.
    if (term.filter((work) => usefulLateDays(work) > 0).length < 2) continue;
    const { login, name } = member;
    corrected.push(...correctedGrades(allowed, term).map((grade) => ({ login, name, ...grade })));
    await setImmediate();
  }
  return corrected;
}
