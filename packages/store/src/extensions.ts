/**
 * Queries for deadline extensions: saving one assignment's extensions for many students at once,
 * and standing extensions, which apply to every assignment.
 */
import type { Extension } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { isAmong } from "./rows.ts";

/**
 * Sets or removes these people's extension, and keeps their other adjustments. The caller holds the
 * assignment's lock.
 */
export async function saveExtensions(
  trx: Database,
  assignment: string,
  extensions: readonly { personId: number; extension: Extension | null }[],
): Promise<void> {
  await sql`
    insert into adjustments (assignment, person_id, extension)
    select ${assignment}, * from json_to_recordset(${JSON.stringify(extensions)}) as saved (
      "personId" integer, extension jsonb)
    on conflict (assignment, person_id) do update set extension = excluded.extension`.execute(trx);
}

/** Returns the days of each standing extension by person id. People who have none are absent. */
export async function listStandingExtensions(
  db: Database,
  personIds?: readonly number[],
): Promise<Map<number, number>> {
  const rows = await db
    .selectFrom("people")
    .select(["id", "standing_extension_days as days"])
    .where("standing_extension_days", ">", 0)
    .where(isAmong("id", personIds))
    .execute();
  return new Map(rows.map(({ id, days }) => [id, days]));
}

export async function readStandingExtension(db: Database, personId: number): Promise<number> {
  return (await listStandingExtensions(db, [personId])).get(personId) ?? 0;
}

export async function saveStandingExtension(
  db: Database,
  personId: number,
  days: number,
): Promise<void> {
  await db
    .updateTable("people")
    .set({ standing_extension_days: days })
    .where("id", "=", personId)
    .execute();
}
