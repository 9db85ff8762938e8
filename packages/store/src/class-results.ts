/** A whole class's turn-ins at once: the few columns that grades need, then the rest for a few. */
import type { Assignment, SubmissionStatus } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { instant } from "./instants.ts";
import { diagnosisColumn, type StoredSubmission } from "./submissions.ts";

export interface ClassTurnIn {
  id: string;
  number: number;
  /** In milliseconds since 1970: as text, times would cost more than all the rest. */
  receivedAt: number;
  status: SubmissionStatus;
  /** With nothing waived. */
  score: number | null;
}

/** `concat_ws` leaves a null score out. */
type Fields = [
  personId: string,
  id: string,
  number: string,
  time: string,
  SubmissionStatus,
  string?,
];

const inForce = sql`submissions join gradings on submission_id = submissions.id and in_force`;

/** By person id, in no order. */
export async function listClassTurnIns(
  db: Database,
  assignment: string,
): Promise<Map<number, ClassTurnIn[]>> {
  // For 50,000 turn-ins, one text is much quicker to write and to read than rows or JSON.
  const { rows } = await sql<{ lines: string | null }>`
    select string_agg(concat_ws(' ', person_id, submissions.id, number,
      (date_part('epoch', received_at) * 1000)::bigint, status, score), ',') as lines
    from ${inForce} where assignment = ${assignment}`.execute(db);
  const byPerson = new Map<number, ClassTurnIn[]>();
  for (const line of rows[0]?.lines?.split(",") ?? []) {
    const [personId, id, number, time, status, score] = line.split(" ") as Fields;
    const turnIn = {
      id,
      number: Number(number),
      receivedAt: Number(time),
      status,
      score: score === undefined ? null : Number(score),
    };
    const theirs = byPerson.get(Number(personId));
    if (theirs === undefined) byPerson.set(Number(personId), [turnIn]);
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
  const { rows } = await sql<TurnInDetails & { id: string }>`
    select submissions.id, sha256, gradings.id as "gradingId", grader_version as "graderVersion",
      ${instant("received_at")} as "receivedAt", status, ${diagnosisColumn}
    from ${inForce} where submissions.id = any(${ids})`.execute(db);
  return new Map(rows.map((row) => [row.id, row]));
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
