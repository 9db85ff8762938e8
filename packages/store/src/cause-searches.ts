/**
 * After a file is graded, a worker can search for the lines that caused its failed tests. The table
 * `cause_searches` tracks those searches. A grading has at most two: one over the public tests,
 * which its student may see at any time, and one over all tests. Workers take them from this table
 * and not from the queue. A worker claims a search, and the claim expires unless it is renewed.
 */
import type { Explanation, CauseSearchScope } from "#protocol";
import { sql, type RawBuilder } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { fromNow } from "./timestamps.ts";
import { PREPARED } from "./prepared.ts";
import { queryRows } from "./rows.ts";

export interface SearchKey {
  gradingId: string;
  scope: CauseSearchScope;
}

export const MAX_SEARCH_ATTEMPTS = 3;
const PAUSE_AFTER_FAILURE_MS = 1_000;

/**
 * True if the search's report was requested in the last 15 seconds. Such a search is called
 * watched. A client that waits for the result polls more often than that.
 */
const IS_WATCHED = sql`coalesce(opened_at > now() - interval '15 seconds', false)`;
const HAS_NO_LEASE = sql`(lease_until is null or lease_until <= now())`;
const IS_CLAIMABLE = sql`explanation is null and attempts < ${MAX_SEARCH_ATTEMPTS} and ${HAS_NO_LEASE}`;
const HAS_UNFINISHED_GRADINGS = sql`exists (select from gradings where status in ('queued', 'running'))`;

export interface StoredSearch {
  /** The diagnoses that the search found. This is null until the search has succeeded. */
  explanation: Explanation | null;
  /** True if every attempt has failed, and no further one will be made. */
  isGivenUp: boolean;
}

export function findSearch(
  db: Database,
  { gradingId, scope }: SearchKey,
): Promise<StoredSearch | undefined> {
  const isGivenUp = sql<boolean>`
    explanation is null and attempts >= ${MAX_SEARCH_ATTEMPTS} and ${HAS_NO_LEASE}`;
  return db
    .selectFrom("cause_searches")
    .select(["explanation", isGivenUp.as("isGivenUp")])
    .where((where) => where.and({ grading_id: gradingId, scope }))
    .executeTakeFirst();
}

/** Records that someone has the report open, which lets its search run at once. */
export async function markReportOpen(db: Database, { gradingId, scope }: SearchKey): Promise<void> {
  await sql`
    insert into cause_searches (grading_id, scope, opened_at) values (${gradingId}, ${scope}, now())
    on conflict (grading_id, scope) do update set opened_at = now()`.execute(db);
}

/**
 * Schedules the search over all tests for when the workers are idle. This happens only for the
 * current grading (`in_force`) of the student's latest turn-in. The waiting searches of that
 * student's earlier turn-ins are deleted. Any other report is searched only when it is opened.
 */
export async function scheduleSearch(db: Database, gradingId: string): Promise<void> {
  await sql`${PREPARED}
    with latest as (
      select g.id, for_assignment, for_person
      from gradings g join submissions s on s.id = submission_id
      where g.id = ${gradingId} and in_force and not exists (
        select from submissions later
        where later.person_id = s.person_id and later.assignment = s.assignment
          and later.number > s.number)
    ), replaced as (
      delete from cause_searches
      where opened_at is null and ${IS_CLAIMABLE} and grading_id in (
        select earlier.id from gradings earlier join latest using (for_assignment, for_person)
        where earlier.id <> latest.id and earlier.in_force)
    )
    insert into cause_searches (grading_id, scope) select id, 'all' from latest
    on conflict do nothing`.execute(db);
}

const claimRow = z.object({
  gradingId: z.string(),
  scope: z.enum(["public", "all"]),
  claim: z.string(),
  isWatched: z.boolean(),
  graderVersion: z.string(),
  fileName: z.string(),
  bytes: z.instanceof(Uint8Array),
  courseSecret: z.string(),
});
export type SearchClaim = z.infer<typeof claimRow>;

/**
 * Claims the oldest watched search or, if nothing is left to grade, the oldest search over all
 * tests. A search over the public tests runs only while it is watched. If it also ran in idle time,
 * a student could tell from its result being ready that their hidden tests had finished.
 */
export async function claimSearch(db: Database, leaseMs: number): Promise<SearchClaim | null> {
  const rows = await queryRows(
    db,
    claimRow,
    sql`
    with next as (
      select grading_id, scope from cause_searches
      where ${IS_CLAIMABLE} and (${IS_WATCHED} or (scope = 'all' and not ${HAS_UNFINISHED_GRADINGS}))
      order by ${IS_WATCHED} desc, created_at limit 1
      for no key update skip locked
    )
    update cause_searches c
    set attempts = c.attempts + 1, claim = gen_random_uuid(), lease_until = ${fromNow(leaseMs)}
    from next join gradings g on g.id = next.grading_id
      join submissions s on s.id = g.submission_id
      join submission_files f on f.submission_id = s.id, course
    where c.grading_id = next.grading_id and c.scope = next.scope
    returning c.grading_id as "gradingId", c.scope, c.claim, ${IS_WATCHED} as "isWatched",
      grader_version as "graderVersion", file_name as "fileName", bytes, secret as "courseSecret"`,
  );
  return rows[0] ?? null;
}

/**
 * Returns whether the claimed search should stop for more urgent work. It should if nobody watches
 * it, and a grading or a watched search is waiting.
 */
export async function shouldAbandonSearch(db: Database, claim: SearchClaim): Promise<boolean> {
  const { rows } = await sql`
    select from cause_searches where ${matchesClaim(claim)} and not ${IS_WATCHED} and (${HAS_UNFINISHED_GRADINGS}
      or exists (select from cause_searches where ${IS_CLAIMABLE} and ${IS_WATCHED}))`.execute(db);
  return rows.length > 0;
}

export function renewSearch(db: Database, claim: SearchClaim, leaseMs: number): Promise<void> {
  return updateIfStillClaimed(db, claim, sql`lease_until = ${fromNow(leaseMs)}`);
}

export function finishSearch(db: Database, claim: SearchClaim, found: Explanation): Promise<void> {
  const explanation = sql`${JSON.stringify(found)}::json`;
  return updateIfStillClaimed(
    db,
    claim,
    sql`explanation = ${explanation}, claim = null, lease_until = null`,
  );
}

/** Gives up the claim, so that the search is made later. The attempt is not counted. */
export function releaseSearch(db: Database, claim: SearchClaim): Promise<void> {
  return updateIfStillClaimed(
    db,
    claim,
    sql`attempts = attempts - 1, claim = null, lease_until = null`,
  );
}

export function failSearch(db: Database, claim: SearchClaim): Promise<void> {
  return updateIfStillClaimed(
    db,
    claim,
    sql`claim = null, lease_until = ${fromNow(PAUSE_AFTER_FAILURE_MS)}`,
  );
}

function matchesClaim({ gradingId, scope, claim }: SearchClaim): RawBuilder<boolean> {
  return sql`grading_id = ${gradingId} and scope = ${scope} and claim = ${claim}`;
}

async function updateIfStillClaimed(
  db: Database,
  claim: SearchClaim,
  changes: RawBuilder<unknown>,
): Promise<void> {
  await sql`update cause_searches set ${changes} where ${matchesClaim(claim)}`.execute(db);
}
