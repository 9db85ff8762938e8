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

type Columns = { [Key in keyof ClassTurnIn]: ClassTurnIn[Key][] } & { personId: number[] };

const inForce = sql`submissions join gradings on submission_id = submissions.id and in_force`;

/** By person id, in no order. */
export async function listClassTurnIns(
  db: Database,
  assignment: string,
): Promise<Map<number, ClassTurnIn[]>> {
  // An array for each column is written and read several times faster than as many rows.
  const { rows } = await sql<Columns>`
    select json_agg(person_id) as "personId", json_agg(submissions.id) as id,
      json_agg(number) as number, json_agg(status) as status, json_agg(score) as score,
      json_agg((date_part('epoch', received_at) * 1000)::bigint) as "receivedAt"
    from ${inForce} where assignment = ${assignment} having count(*) > 0`.execute(db);
  const byPerson = new Map<number, ClassTurnIn[]>();
  for (const { personId, id, number, receivedAt, status, score } of rows) {
    personId.forEach((person, row) => {
      const turnIn = {
        id: id[row],
        number: number[row],
        receivedAt: receivedAt[row],
        status: status[row],
        score: score[row],
      } as ClassTurnIn;
      const theirs = byPerson.get(person);
      if (theirs === undefined) byPerson.set(person, [turnIn]);
      else theirs.push(turnIn);
    });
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
  /** Null unless its tests ran. */
  unpassedTests: string[] | null;
}

/** By submission id. */
export async function readTurnInDetails(
  db: Database,
  ids: readonly string[],
): Promise<Map<string, TurnInDetails>> {
  if (ids.length === 0) return new Map();
  const { rows } = await sql<TurnInDetails & { id: string }>`
    select submissions.id, sha256, gradings.id as "gradingId", grader_version as "graderVersion",
      ${instant("received_at")} as "receivedAt", status, ${diagnosisColumn},
      case when status = 'graded' then to_json(unpassed_tests) end as "unpassedTests"
    from ${inForce} where submissions.id = any(${ids})`.execute(db);
  return new Map(rows.map((row) => [row.id, row]));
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
