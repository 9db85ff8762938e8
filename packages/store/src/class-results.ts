/** A whole class's turn-ins at once: the few columns that grades need, then the rest for a few. */
import type { Assignment, SubmissionStatus } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { instant } from "./instants.ts";
import type { StoredSubmission } from "./submissions.ts";

export interface ClassTurnIn {
  id: string;
  number: number;
  /** In milliseconds since 1970: as text, times would cost more than all the rest. */
  receivedAt: number;
  status: SubmissionStatus;
  /** With nothing waived. */
  score: number | null;
}

const inForce = sql`submissions join gradings on submission_id = submissions.id and in_force`;

/** By person id, in no order. */
export async function listClassTurnIns(
  db: Database,
  assignment: string,
): Promise<Map<number, ClassTurnIn[]>> {
  // For 50,000 turn-ins, one text is much quicker to write and to read than rows or JSON.
  const { rows } = await sql<{ words: string | null }>`
    select string_agg(concat(person_id, ' ', submissions.id, ' ', number, ' ',
      (date_part('epoch', received_at) * 1000)::bigint, ' ', status, ' ', score, ' '), '') as words
    from ${inForce} where assignment = ${assignment}`.execute(db);
  const words = rows[0]?.words ?? "";
  let at = 0;
  const nextWord = (): string => words.slice(at, (at = words.indexOf(" ", at) + 1) - 1);

  const byPerson = new Map<number, ClassTurnIn[]>();
  while (at < words.length) {
    const personId = Number(nextWord());
    const id = nextWord();
    const number = Number(nextWord());
    const receivedAt = Number(nextWord());
    const status = nextWord() as SubmissionStatus;
    const score = nextWord();
    const turnIn = { id, number, receivedAt, status, score: score === "" ? null : Number(score) };
    const theirs = byPerson.get(personId);
    if (theirs === undefined) byPerson.set(personId, [turnIn]);
    else theirs.push(turnIn);
  }
  return byPerson;
}

export interface TurnInDetails {
  sha256: string;
  receivedAt: string;
  status: SubmissionStatus;
  gradingId: string;
  graderVersion: string;
  diagnosis: StoredSubmission["diagnosis"];
}

/** By submission id. */
export async function readTurnInDetails(
  db: Database,
  ids: readonly string[],
): Promise<Map<string, TurnInDetails>> {
  if (ids.length === 0) return new Map();
  type Row = Omit<TurnInDetails, "diagnosis"> &
    Record<"id", string> &
    Record<"mistake" | "title", string | null>;
  const { rows } = await sql<Row>`
    select submissions.id, sha256, gradings.id as "gradingId", grader_version as "graderVersion",
      ${instant("received_at")} as "receivedAt", status, diagnosis_id as mistake,
      diagnosis_title as title
    from unnest(${ids}::uuid[]) as wanted join (${inForce}) on submissions.id = wanted`.execute(db);
  const details = new Map<string, TurnInDetails>();
  for (const { id, sha256, gradingId, graderVersion, receivedAt, status, mistake, title } of rows) {
    const diagnosis = mistake === null ? null : { id: mistake, title: title ?? "" };
    details.set(id, { sha256, gradingId, graderVersion, receivedAt, status, diagnosis });
  }
  return details;
}

/** For each test, how many of these gradings did not pass it. */
export async function countUnpassed(
  db: Database,
  gradingIds: readonly string[],
): Promise<Map<string, number>> {
  const { rows } = await sql<{ name: string; count: number }>`
    select name, sum(alike)::integer as count
    from (select unpassed_tests, count(*) as alike from gradings where id = any(${gradingIds})
      group by 1) as outcomes, unnest(unpassed_tests) as name
    group by 1`.execute(db);
  return new Map(rows.map(({ name, count }) => [name, count]));
}

/** Those of the gradings that ran this test and did not pass it. */
export async function findUnpassed(
  db: Database,
  gradingIds: readonly string[],
  test: string,
): Promise<Set<string>> {
  const { rows } = await sql<{ id: string }>`
    select id from gradings where id = any(${gradingIds}) and ${test} = any(unpassed_tests)`.execute(
    db,
  );
  return new Set(rows.map(({ id }) => id));
}

/** How many of the active students' submissions are on each version but the assignment's own. */
export async function countOnOtherVersions(
  db: Database,
  { name, graderVersion }: Assignment,
): Promise<{ version: string; submissions: number }[]> {
  const { rows } = await sql<{ version: string; submissions: number }>`
    select grader_version as version, count(*)::integer as submissions
    from ${inForce} join people on people.id = person_id
    where assignment = ${name} and grader_version <> ${graderVersion}
      and role = 'student' and active
    group by 1 order by 2 desc, 1`.execute(db);
  return rows;
}
