import { gradesChangedSinceRelease110, getOrThrow, maxUsableLateDays } from "#course";
import type { ApiResponse } from "#protocol";
import { listAssignments, type Database } from "#store";
import { setImmediate } from "node:timers/promises";
import { readGradeInputs } from "./grade-inputs.ts";

type Corrected = ApiResponse<"listCorrectedGrades">["grades"];

/**
 * Lists the active students' grades that differ from those of release 1.1.0, which spent late days
 * in another order. Call it inside `inSnapshot`.
 */
export async function listGradesChangedSinceRelease110(db: Database): Promise<Corrected> {
  const inOrderOfCreation = await listAssignments(db);
  const corrected: Corrected = [];
  for (const { member, lateDayAllowance, works } of (await readGradeInputs(db)).students) {
    const workInCreationOrder = inOrderOfCreation.map(({ name }) => getOrThrow(works, name));
    // The order matters only to a student who is late for at least two assignments.
    if (workInCreationOrder.filter((work) => maxUsableLateDays(work) > 0).length < 2) continue;
    const { login, name } = member;
    corrected.push(
      ...gradesChangedSinceRelease110(lateDayAllowance, workInCreationOrder).map((grade) => ({
        login,
        name,
        ...grade,
      })),
    );
    await setImmediate();
  }
  return corrected;
}
