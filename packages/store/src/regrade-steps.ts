/**
 * The steps of a regrade. A submission can have several gradings, of which grades use only the one
 * that is in force. Applying or undoing a regrade swaps which one that is. Each step must run in
 * one transaction that has called `lockRegrades`. Each grading that a regrade creates stores, in
 * `replaces_id`, the grading that was in force at that time. An assignment has at most one open
 * regrade (one that is neither applied nor cancelled), and regrades are undone in reverse order. So
 * `replaces_id` always names the right grading to swap with.
 */
import type { Regrade } from "#protocol";
import { sql, type RawBuilder } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { lockAssignment } from "./locks.ts";
import { queryRows } from "./rows.ts";

interface NewRegrade extends Pick<Regrade, "assignment" | "fromVersion" | "toVersion"> {
  personIds: number[] | null;
  requestId: string;
}

const UNFINISHED = sql`status in ('queued', 'running')`;

/**
 * Calls `work` twice, so `work` must skip the rows that it has handled already. `passFilter` is an
 * SQL condition that selects the gradings for that pass. The first pass does most of the work, and
 * blocks no turn-in. The second pass blocks turn-ins, and handles only those that arrived during
 * the first pass.
 */
async function inTwoPasses(
  trx: Database,
  assignment: string,
  work: (passFilter: RawBuilder<unknown>) => Promise<unknown>,
): Promise<void> {
  await work(sql`true`);
  await lockAssignment(trx, assignment);
  // A turn-in that the first pass missed was not committed yet, so it is recent. Looking only at
  // recent gradings keeps the second pass short.
  await work(sql`gradings.created_at > now() - interval '10 minutes'`);
}

/**
 * Starts a regrade and returns its id. Its gradings are not in force, so no grade changes.
 * Withdrawn submissions are regraded too, so that a restored one is on the same version as the
 * rest.
 */
export async function startRegrade(trx: Database, regrade: NewRegrade): Promise<number> {
  const { assignment, personIds, fromVersion, toVersion, requestId } = regrade;
  const { id } = await trx
    .insertInto("regrades")
    .values({ assignment, person_ids: personIds, from_version: fromVersion, to_version: toVersion })
    .returning("id")
    .executeTakeFirstOrThrow();
  await inTwoPasses(trx, assignment, (passFilter) =>
    sql`
    insert into gradings (submission_id, grader_version, regrade_id, replaces_id, in_force, request_id)
    select submission_id, ${toVersion}, ${id}, gradings.id, false, ${requestId}
    from submissions join gradings on submission_id = submissions.id and in_force
    where ${passFilter} and assignment = ${assignment} and ${personIds ? sql`person_id = any(${personIds})` : sql`true`}
      and not exists (select from gradings as made where made.regrade_id = ${id} and made.submission_id = submissions.id)
  `.execute(trx),
  );
  return id;
}

export async function cancelRegrade(trx: Database, { id, assignment }: Regrade): Promise<void> {
  await inTwoPasses(trx, assignment, (passFilter) =>
    takeOutOfForce(trx, sql`${passFilter} and regrade_id = ${id} and ${UNFINISHED}`),
  );
  await sql`update regrades set state = 'cancelled', ended_at = now() where id = ${id}`.execute(
    trx,
  );
}

export async function applyRegrade(trx: Database, regrade: Regrade): Promise<void> {
  const { id } = regrade;
  const notYetApplied = sql`regrade_id = ${id} and not in_force`;
  await inTwoPasses(trx, regrade.assignment, async () => {
    await sql`update gradings set in_force = false
      where in_force and id in (select replaces_id from gradings where ${notYetApplied})`.execute(
      trx,
    );
    // A turn-in that arrived after the previous statement still has its old grading in force. It is
    // skipped here, and handled by the second pass.
    await sql`update gradings set in_force = true where ${notYetApplied}
      and not exists (select from gradings as old where old.in_force and old.submission_id = gradings.submission_id)`.execute(
      trx,
    );
  });
  const isWholeClass = regrade.logins === null;
  if (isWholeClass) await setVersionInForce(trx, regrade.assignment, regrade.toVersion);
  await sql`update regrades set state = 'applied', applied_at = now() where id = ${id}`.execute(
    trx,
  );
}

export async function undoRegrade(
  trx: Database,
  regrade: Regrade,
  requestId: string,
): Promise<void> {
  const { id, assignment, fromVersion } = regrade;
  await takeOutOfForce(trx, sql`regrade_id = ${id}`);
  await sql`update gradings set in_force = true
    where id in (select replaces_id from gradings where regrade_id = ${id})`.execute(trx);
  const isWholeClass = regrade.logins === null;
  if (isWholeClass) {
    // Turn-ins that arrived after the regrade was applied have no report from the old version, so
    // they are graded again.
    await inTwoPasses(trx, assignment, async (passFilter) => {
      const laterSubmissionIds = await takeOutOfForce(
        trx,
        sql`${passFilter} and in_force and grader_version <> ${fromVersion}
          and submission_id in (select id from submissions where assignment = ${assignment})
          and not exists (select from gradings as made where made.regrade_id = ${id} and made.submission_id = gradings.submission_id)`,
      );
      await sql`
        insert into gradings (submission_id, grader_version, in_force, request_id)
        select unnest(${laterSubmissionIds}::uuid[]), ${fromVersion}, true, ${requestId}`.execute(
        trx,
      );
    });
    await setVersionInForce(trx, assignment, fromVersion);
  }
  await sql`update regrades set state = 'undone', ended_at = now() where id = ${id}`.execute(trx);
}

/**
 * Clears `in_force` on the gradings that meet the condition, cancels the unfinished ones, and
 * returns their submissions' ids.
 */
async function takeOutOfForce(trx: Database, condition: RawBuilder<unknown>): Promise<string[]> {
  const row = z.object({ submission_id: z.string() });
  const rows = await queryRows(
    trx,
    row,
    sql`
    update gradings
    set in_force = false, status = case when ${UNFINISHED} then 'cancelled' else status end
    where ${condition} returning submission_id`,
  );
  return rows.map((row) => row.submission_id);
}

async function setVersionInForce(trx: Database, name: string, version: string): Promise<void> {
  const update = trx.updateTable("assignments").set({ grader_version: version });
  await update.where("name", "=", name).execute();
}
