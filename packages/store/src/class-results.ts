/** A whole class's turn-ins at once: the few columns that grades need, then the rest for a few. */
import type { SubmissionStatus } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { instant } from "./instants.ts";
import { diagnosisColumn, type StoredSubmission } from "./submissions.ts";

export interface ClassTurnIn {
  id: string;
  number: number;
  receivedAt: string;
  status: SubmissionStatus;
  /** With nothing waived. */
  score: number | null;
}

type PackedTurnIn = [personId: number, string, number, string, SubmissionStatus, number | null];

const inForce = sql`submissions join gradings on submission_id = submissions.id and in_force`;

/** By person id, in no order. */
export async function listClassTurnIns(
  db: Database,
  assignment: string,
): Promise<Map<number, ClassTurnIn[]>> {
  // One JSON value is read several times faster than as many rows.
  const { rows } = await sql<{ turnIns: PackedTurnIn[] | null }>`
    select json_agg(json_build_array(
      person_id, submissions.id, number, ${instant("received_at")}, status, score)) as "turnIns"
    from ${inForce} where assignment = ${assignment}`.execute(db);
  const byPerson = new Map<number, ClassTurnIn[]>();
  for (const [personId, id, number, receivedAt, status, score] of rows[0]?.turnIns ?? []) {
    const turnIn = { id, number, receivedAt, status, score };
    if (!byPerson.get(personId)?.push(turnIn)) byPerson.set(personId, [turnIn]);
  }
  return byPerson;
}

export interface TurnInDetails {
  sha256: string;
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
      ${diagnosisColumn},
      case when status = 'graded' then to_json(unpassed_tests) end as "unpassedTests"
    from ${inForce} where submissions.id = any(${ids})`.execute(db);
  return new Map(rows.map((row) => [row.id, row]));
}

/** How many of the active students' submissions each version grades. Largest first. */
export async function countByGraderVersion(
  db: Database,
  assignment: string,
): Promise<{ version: string; submissions: number }[]> {
  const { rows } = await sql<{ version: string; submissions: number }>`
    select grader_version as version, count(*)::integer as submissions
    from ${inForce} join people on people.id = person_id
    where assignment = ${assignment} and role = 'student' and active
    group by 1 order by 2 desc, 1`.execute(db);
  return rows;
}
