import type { Adjustments } from "#protocol";
import type { Database } from "./database.ts";
import { isAmong } from "./rows.ts";

/** By person id, for the people who have any. */
export async function listAdjustments(
  db: Database,
  assignment: string,
  personIds?: readonly number[],
): Promise<Map<number, Adjustments>> {
  const rows = await db
    .selectFrom("adjustments")
    .select(["person_id", "extension", "pin", "override", "waivers"])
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
    .select(["extension", "pin", "override", "waivers"])
    .where("assignment", "=", assignment)
    .where("person_id", "=", personId)
    .executeTakeFirst();
}

export async function saveAdjustments(
  db: Database,
  assignment: string,
  personId: number,
  { extension, pin, override, waivers }: Adjustments,
): Promise<void> {
  const columns = {
    extension: extension && JSON.stringify(extension),
    pin: pin && JSON.stringify(pin),
    override: override && JSON.stringify(override),
    waivers: JSON.stringify(waivers),
  };
  await db
    .insertInto("adjustments")
    .values({ assignment, person_id: personId, ...columns })
    .onConflict((conflict) => conflict.columns(["assignment", "person_id"]).doUpdateSet(columns))
    .execute();
}
