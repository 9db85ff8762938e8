/**
 * Stores staff's decisions about one student's assignment, called adjustments: an extension, the
 * turn-in that counts (`pin`), a grade override, waived rules, points given by hand (`marks`) and
 * an excusal.
 */
import type { Adjustments } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { isAmong } from "./rows.ts";

const COLUMNS = ["extension", "pin", "override", "waivers", "marks", "excusal"] as const;

/** Returns the adjustments by person id. People who have none are absent. */
export async function listAdjustments(
  db: Database,
  assignment: string,
  personIds?: readonly number[],
): Promise<Map<number, Adjustments>> {
  const rows = await db
    .selectFrom("adjustments")
    .select(["person_id", ...COLUMNS])
    .where("assignment", "=", assignment)
    .where(isAmong("person_id", personIds))
    .execute();
  return new Map(rows.map(({ person_id, ...adjustments }) => [person_id, adjustments]));
}

export function findAdjustments(
  db: Database,
  assignment: string,
  personId: number,
): Promise<Adjustments | undefined> {
  return db
    .selectFrom("adjustments")
    .select(COLUMNS)
    .where("assignment", "=", assignment)
    .where("person_id", "=", personId)
    .executeTakeFirst();
}

export async function saveAdjustments(
  db: Database,
  assignment: string,
  personId: number,
  { extension, pin, override, waivers, marks, excusal }: Adjustments,
): Promise<void> {
  const columns = {
    extension: extension && JSON.stringify(extension),
    pin: pin && JSON.stringify(pin),
    override: override && JSON.stringify(override),
    waivers: JSON.stringify(waivers),
    marks: JSON.stringify(marks),
    excusal: excusal && JSON.stringify(excusal),
  };
  await db
    .insertInto("adjustments")
    .values({ assignment, person_id: personId, ...columns })
    .onConflict((conflict) => conflict.columns(["assignment", "person_id"]).doUpdateSet(columns))
    .execute();
}

/**
 * Deletes every student's points for one hand-graded item. The caller must hold the assignment's
 * lock.
 */
export async function deleteMarksFor(
  trx: Database,
  assignment: string,
  item: string,
): Promise<void> {
  await sql`
    update adjustments set marks = (
      select coalesce(jsonb_agg(mark), '[]') from jsonb_array_elements(marks) as mark
      where mark ->> 'item' is distinct from ${item})
    where assignment = ${assignment}`.execute(trx);
}
