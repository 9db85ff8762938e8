/**
 * Stores what a regrade did to grades when it was applied. Grades are computed on demand and not
 * stored. Without this record, the changes shown for a past regrade would be recomputed, and would
 * include later overrides. Erasing a person removes their rows.
 */
import { gradeChangeSchema, type GradeChange } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { queryRows } from "./rows.ts";

export interface RegradeEffects {
  /** The grades that changed, in any assignment, sorted by login. */
  changes: (GradeChange & { assignment: string })[];
  /** How many of the regraded students kept their grade. */
  unchanged: number;
}

/** Call this in the transaction that applies the regrade. */
export async function saveRegradeRecord(
  trx: Database,
  regradeId: number,
  { changes, unchanged }: RegradeEffects,
): Promise<void> {
  await trx.updateTable("regrades").set({ unchanged }).where("id", "=", regradeId).execute();
  await sql`
    insert into regrade_changes (regrade_id, person_id, assignment, change)
    select ${regradeId}, people.id, change ->> 'assignment', change - '{login,name,assignment}'::text[]
    from jsonb_array_elements(${JSON.stringify(changes)}) as change
      join people on login = change ->> 'login'`.execute(trx);
}

const changeRow = z.object({
  login: z.string(),
  name: z.string(),
  assignment: z.string(),
  change: gradeChangeSchema.omit({ login: true, name: true }),
});

/**
 * Returns undefined for a regrade that was never applied, or was applied by a release that kept no
 * records.
 */
export async function findRegradeRecord(
  db: Database,
  regradeId: number,
): Promise<RegradeEffects | undefined> {
  const regrade = db.selectFrom("regrades").select("unchanged").where("id", "=", regradeId);
  const { unchanged } = await regrade.executeTakeFirstOrThrow();
  if (unchanged === null) return undefined;
  const rows = await queryRows(
    db,
    changeRow,
    sql`
    select login, name, assignment, change
    from regrade_changes join people on people.id = person_id
    where regrade_id = ${regradeId} order by login, assignment`,
  );
  return { changes: rows.map(({ change, ...whose }) => ({ ...whose, ...change })), unchanged };
}
