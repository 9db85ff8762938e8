/** A whole class's turn-ins at once, with the few columns that grades need. */
import { submissionStatusSchema, type SubmissionStatus } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import { inForce } from "./class-results.ts";
import type { Database } from "./database.ts";
import { isAmong, rowsOf } from "./rows.ts";
import { NOT_WITHDRAWN } from "./submissions.ts";

const publicStatusSchema = z.enum(["graded", "rejected"]).nullable();

export type ClassTurnIn = Readonly<{
  id: string;
  number: number;
  /** In milliseconds since 1970: as text, times would cost more than all the rest. */
  receivedAt: number;
  status: SubmissionStatus;
  publicStatus: z.infer<typeof publicStatusSchema>;
  /** With nothing waived. */
  score: number | null;
}>;

interface Remembered {
  fingerprint: string;
  turnIns: readonly ClassTurnIn[];
}

/**
 * A grading gets its result once, and a withdrawn submission's is left out. So a student's turn-ins
 * follow from which gradings are summed here and from their statuses.
 */
const FINGERPRINT = sql`sum(uuid_hash_extended(gradings.id, hashtext(concat(status, public_status))))::text`;

/** Parsing a whole class at once would keep receipts waiting for the event loop. */
const STUDENTS_A_QUERY = 1000;

/** By assignment, and then by person id. */
const lastRead = new Map<string, Map<number, Remembered>>();

/**
 * By person id, in no order: everyone's, or those of `personIds`. Only students whose turn-ins have
 * changed since the last call are read again; the others get the very same objects.
 */
export async function listClassTurnIns(
  db: Database,
  assignment: string,
  personIds?: readonly number[],
): Promise<Map<number, readonly ClassTurnIn[]>> {
  const row = z.object({ personId: z.number(), fingerprint: z.string() });
  const rows = await rowsOf(
    db,
    row,
    sql`
    select for_person as "personId", ${FINGERPRINT} as fingerprint from gradings
    where in_force and for_assignment = ${assignment} and ${isAmong("for_person", personIds)}
      and ${NOT_WITHDRAWN}
    group by for_person`,
  );

  const current = new Map<number, Remembered>();
  const changed: number[] = [];
  for (const { personId, fingerprint } of rows) {
    const remembered = lastRead.get(assignment)?.get(personId);
    if (remembered?.fingerprint === fingerprint) current.set(personId, remembered);
    else changed.push(personId);
  }
  for (let start = 0; start < changed.length; start += STUDENTS_A_QUERY) {
    const some = changed.slice(start, start + STUDENTS_A_QUERY);
    for (const { personId, fingerprint, words } of await readAsWords(db, assignment, some)) {
      current.set(personId, { fingerprint, turnIns: parseTurnIns(words) });
    }
  }
  // Reading everyone also forgets those who have been erased.
  const kept = (personIds && lastRead.get(assignment)) ?? new Map<number, Remembered>();
  for (const [personId, remembered] of current) kept.set(personId, remembered);
  lastRead.set(assignment, kept);
  return new Map([...current].map(([personId, { turnIns }]) => [personId, turnIns]));
}

const studentRow = z.object({ personId: z.number(), fingerprint: z.string(), words: z.string() });

/** For 50,000 turn-ins, text is much quicker to write and to read than rows or JSON. */
function readAsWords(
  db: Database,
  assignment: string,
  personIds: number[],
): Promise<z.infer<typeof studentRow>[]> {
  return rowsOf(
    db,
    studentRow,
    sql`
    select person_id as "personId", ${FINGERPRINT} as fingerprint,
      string_agg(concat(submissions.id, ' ', number, ' ',
        (date_part('epoch', received_at) * 1000)::bigint, ' ', status, ' ', public_status, ' ',
        score, ' '), '') as words
    from ${inForce} where assignment = ${assignment} and person_id = any(${personIds})
    group by person_id`,
  );
}

function parseTurnIns(words: string): ClassTurnIn[] {
  const turnIns: ClassTurnIn[] = [];
  let at = 0;
  const nextWord = (): string => words.slice(at, (at = words.indexOf(" ", at) + 1) - 1);
  while (at < words.length) {
    const id = nextWord();
    const number = Number(nextWord());
    const receivedAt = Number(nextWord());
    const status = submissionStatusSchema.parse(nextWord());
    const publicStatus = publicStatusSchema.parse(nextWord() || null);
    const scoreWord = nextWord();
    const score = scoreWord === "" ? null : Number(scoreWord);
    turnIns.push({ id, number, receivedAt, status, publicStatus, score });
  }
  return turnIns;
}
