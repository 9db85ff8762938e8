import { Migrator, sql, type Migration } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { course } from "./migrations/0001-course.ts";
import { signIn } from "./migrations/0002-sign-in.ts";
import { withdrawals } from "./migrations/0003-withdrawals.ts";
import { queueTrouble as workerQueueError } from "./migrations/0004-queue-trouble.ts";
import { kinds } from "./migrations/0005-kinds.ts";
import { courseSite } from "./migrations/0006-course-site.ts";
import { term as lateDaysAndRequests } from "./migrations/0007-term.ts";
import { confinement } from "./migrations/0008-confinement.ts";
import { gradeMoves } from "./migrations/0009-grade-moves.ts";
import { launchFindings as ltiLaunchWarnings } from "./migrations/0010-launch-findings.ts";
import { sharedComments } from "./migrations/0011-shared-comments.ts";
import { idempotencyKeys } from "./migrations/0012-idempotency-keys.ts";
import { regradeRecords } from "./migrations/0013-regrade-records.ts";
import { gradingOwners } from "./migrations/0014-grading-owners.ts";
import { causeSearches } from "./migrations/0015-cause-searches.ts";
import { drafts } from "./migrations/0016-drafts.ts";
import { news } from "./migrations/0017-news.ts";
import { marks } from "./migrations/0018-marks.ts";
import { weights } from "./migrations/0019-weights.ts";
import { standingExtensions as courseWideExtensions } from "./migrations/0020-standing-extensions.ts";
import { latePublications } from "./migrations/0021-late-publications.ts";
import { knownSolutions } from "./migrations/0022-known-solutions.ts";
import { queryOneRow, queryRows } from "./rows.ts";

/** Each migration runs once, in this order. One that has been released is never changed. */
const MIGRATIONS: Record<string, string> = {
  "0001-course": course,
  "0002-sign-in": signIn,
  "0003-withdrawals": withdrawals,
  "0004-queue-trouble": workerQueueError,
  "0005-kinds": kinds,
  "0006-course-site": courseSite,
  "0007-term": lateDaysAndRequests,
  "0008-confinement": confinement,
  "0009-grade-moves": gradeMoves,
  "0010-launch-findings": ltiLaunchWarnings,
  "0011-shared-comments": sharedComments,
  "0012-idempotency-keys": idempotencyKeys,
  "0013-regrade-records": regradeRecords,
  "0014-grading-owners": gradingOwners,
  "0015-cause-searches": causeSearches,
  "0016-drafts": drafts,
  "0017-news": news,
  "0018-marks": marks,
  "0019-weights": weights,
  "0020-standing-extensions": courseWideExtensions,
  "0021-late-publications": latePublications,
  "0022-known-solutions": knownSolutions,
};

export const MIGRATION_NAMES = Object.keys(MIGRATIONS);

export class NewerDatabaseError extends Error {
  override readonly name = "NewerDatabaseError";

  constructor(unknownMigration: string) {
    super(
      `The database was upgraded by a newer version of Umix Grader (migration ` +
        `${unknownMigration}). Upgrade this machine to the same version as the server that upgraded the database.`,
    );
  }
}

function migratorOf(db: Database): Migrator {
  const migrations: Record<string, Migration> = {};
  for (const [name, statements] of Object.entries(MIGRATIONS)) {
    migrations[name] = { up: async (trx) => void (await sql.raw(statements).execute(trx)) };
  }
  return new Migrator({ db, provider: { getMigrations: () => Promise.resolve(migrations) } });
}

async function appliedMigrations(db: Database): Promise<string[]> {
  const hasTable = sql`select to_regclass('kysely_migration') is not null as found`;
  if (!(await queryOneRow(db, z.object({ found: z.boolean() }), hasTable)).found) return [];
  const applied = sql`select name from kysely_migration`;
  return (await queryRows(db, z.object({ name: z.string() }), applied)).map((row) => row.name);
}

/**
 * Returns whether every migration has been applied. Throws NewerDatabaseError if the database has
 * one that this code lacks.
 */
export async function isMigrated(db: Database): Promise<boolean> {
  const applied = await appliedMigrations(db);
  const unknown = applied.find((name) => !MIGRATION_NAMES.includes(name));
  if (unknown !== undefined) throw new NewerDatabaseError(unknown);
  return applied.length === MIGRATION_NAMES.length;
}

/**
 * Applies the outstanding migrations, or those up to `last`, in one transaction. Servers that
 * start together take turns, on Kysely's advisory lock.
 */
export async function migrate(db: Database, last?: string): Promise<void> {
  if (await isMigrated(db)) return;
  const migrator = migratorOf(db);
  const { error } = await (last === undefined
    ? migrator.migrateToLatest()
    : migrator.migrateTo(last));
  if (error !== undefined) throw error as Error;
}
