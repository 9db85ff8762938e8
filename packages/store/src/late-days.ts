import type { CourseSettings } from "#protocol";
import type { Database } from "./database.ts";

/**
 * `lateDays` is each student's allowance for the term. `requestDays` is the number of days in which
 * a student can request a regrade.
 */
export function readCourseSettings(db: Database): Promise<CourseSettings> {
  return db
    .selectFrom("course")
    .select(["late_days as lateDays", "request_days as requestDays"])
    .executeTakeFirstOrThrow();
}

export async function saveCourseSettings(
  db: Database,
  { lateDays, requestDays }: Partial<CourseSettings>,
): Promise<void> {
  await db.updateTable("course").set({ late_days: lateDays, request_days: requestDays }).execute();
}

/** Returns the extra late days by person id. People who have none are absent. */
export async function listExtraLateDays(
  db: Database,
  personId?: number,
): Promise<Map<number, number>> {
  const all = db
    .selectFrom("people")
    .select(["id", "extra_late_days"])
    .where("extra_late_days", ">", 0);
  const rows = await (personId === undefined ? all : all.where("id", "=", personId)).execute();
  return new Map(rows.map((row) => [row.id, row.extra_late_days]));
}

export async function saveExtraLateDays(
  db: Database,
  personId: number,
  days: number,
): Promise<void> {
  await db
    .updateTable("people")
    .set({ extra_late_days: days })
    .where("id", "=", personId)
    .execute();
}
