/** Reads and caches a whole class's turn-ins, with only the columns that grades need. */
import { submissionStatusSchema, type SubmissionStatus } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import { SUBMISSIONS_WITH_CURRENT_GRADING } from "./class-results.ts";
import type { Database } from "./database.ts";
import { isAmong, queryRows } from "./rows.ts";
import { NOT_WITHDRAWN } from "./submissions.ts";

const publicStatusSchema = z.enum(["graded", "rejected"]).nullable();

export type ClassTurnIn = Readonly<{
  id: string;
  number: number;
  /**
   * Unix time in milliseconds. It is a number because formatting and parsing timestamps would cost
   * more than all the other columns together.
   */
  receivedAt: number;
  status: SubmissionStatus;
  /** The status of the report on the public tests, or null if there is no such report yet. */
  publicStatus: z.infer<typeof publicStatusSchema>;
  /** The score before staff's waivers of deductions are applied. */
  score: number | null;
}>;

interface CachedTurnIns {
  fingerprint: string;
  turnIns: readonly ClassTurnIn[];
}

/**
 * A hash of one student's current gradings (`in_force`), which changes whenever any of their
 * ClassTurnIns does. Ids and statuses are enough, because a grading's score is written only once,
 * together with its status.
 */
const FINGERPRINT = sql`sum(uuid_hash_extended(gradings.id, hashtext(concat(status, public_status))))::text`;

/**
 * Students are read in batches of this size, because parsing a whole class at once would block the
 * event loop and delay turn-ins.
 */
const STUDENTS_PER_QUERY = 1000;

/** The cache of turn-ins, by assignment and then by person id. */
const cache = new Map<string, Map<number, CachedTurnIns>>();

/**
 * Returns the turn-ins of everyone, or of `personIds`, by person id and unsorted. Only students
 * whose turn-ins have changed since the last call are read again. For the others, the same objects
 * are returned as before.
 */
export async function listClassTurnIns(
  db: Database,
  assignment: string,
  personIds?: readonly number[],
): Promise<Map<number, readonly ClassTurnIn[]>> {
  const row = z.object({ personId: z.number(), fingerprint: z.string() });
  const rows = await queryRows(
    db,
    row,
    sql`
    select for_person as "personId", ${FINGERPRINT} as fingerprint from gradings
    where in_force and for_assignment = ${assignment} and ${isAmong("for_person", personIds)}
      and ${NOT_WITHDRAWN}
    group by for_person`,
  );

  const current = new Map<number, CachedTurnIns>();
  const changed: number[] = [];
  for (const { personId, fingerprint } of rows) {
    const cached = cache.get(assignment)?.get(personId);
    if (cached?.fingerprint === fingerprint) current.set(personId, cached);
    else changed.push(personId);
  }
  for (let start = 0; start < changed.length; start += STUDENTS_PER_QUERY) {
    const some = changed.slice(start, start + STUDENTS_PER_QUERY);
    for (const { personId, fingerprint, packed } of await readPackedTurnIns(db, assignment, some)) {
      current.set(personId, { fingerprint, turnIns: parseTurnIns(packed) });
    }
  }
  // When everyone was read, the cache is replaced as a whole, which drops the students who have
  // been erased.
  const kept = (personIds && cache.get(assignment)) ?? new Map<number, CachedTurnIns>();
  for (const [personId, cached] of current) kept.set(personId, cached);
  cache.set(assignment, kept);
  return new Map([...current].map(([personId, { turnIns }]) => [personId, turnIns]));
}

const studentRow = z.object({ personId: z.number(), fingerprint: z.string(), packed: z.string() });

/**
 * Reads each student's turn-ins as one string of values separated by spaces. For 50,000 turn-ins,
 * that is much quicker than rows or JSON.
 */
function readPackedTurnIns(
  db: Database,
  assignment: string,
  personIds: number[],
): Promise<z.infer<typeof studentRow>[]> {
  return queryRows(
    db,
    studentRow,
    sql`
    select person_id as "personId", ${FINGERPRINT} as fingerprint,
      string_agg(concat(submissions.id, ' ', number, ' ',
        (date_part('epoch', received_at) * 1000)::bigint, ' ', status, ' ', public_status, ' ',
        score, ' '), '') as packed
    from ${SUBMISSIONS_WITH_CURRENT_GRADING} where assignment = ${assignment} and person_id = any(${personIds})
    group by person_id`,
  );
}

function parseTurnIns(packed: string): ClassTurnIn[] {
  const turnIns: ClassTurnIn[] = [];
  let at = 0;
  function nextValue(): string {
    const value = packed.slice(at, packed.indexOf(" ", at));
    at += value.length + 1;
    return value;
  }
  while (at < packed.length) {
    const id = nextValue();
    const number = Number(nextValue());
    const receivedAt = Number(nextValue());
    const status = submissionStatusSchema.parse(nextValue());
    const publicStatus = publicStatusSchema.parse(nextValue() || null);
    const scoreText = nextValue();
    const score = scoreText === "" ? null : Number(scoreText);
    turnIns.push({ id, number, receivedAt, status, publicStatus, score });
  }
  return turnIns;
}
