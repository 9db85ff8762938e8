import type { ListedPerson, Person, Role } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { isAmong, queryRows } from "./rows.ts";

export interface StoredPerson extends Person {
  id: number;
}

/**
 * A person with `canvas`, the identifying columns of their row in Canvas's grade book CSV. The
 * roster import supplies it as JSON, whose type the store does not know.
 */
type WithCanvasIdentity<PersonType, CanvasIdentity> = PersonType & {
  canvas: CanvasIdentity | null;
};

export const PERSON_COLUMNS = [
  "people.id",
  "people.login",
  "people.role",
  "people.name",
  "people.email",
  "people.student_id as studentId",
  "people.section",
  "people.active",
] as const;

export function findPerson(db: Database, login: string): Promise<StoredPerson | undefined> {
  return db
    .selectFrom("people")
    .select(PERSON_COLUMNS)
    .where("login", "=", login)
    .executeTakeFirst();
}

/** Lists the active instructors in the order in which they were added. */
export function listInstructors(db: Database): Promise<StoredPerson[]> {
  return db
    .selectFrom("people")
    .select(PERSON_COLUMNS)
    .where("role", "=", "instructor")
    .where("active", "=", true)
    .orderBy("id")
    .execute();
}

export function listPeople(db: Database, role?: Role): Promise<(StoredPerson & ListedPerson)[]> {
  const hasToken = sql<boolean>`people.id in
    (select person_id from tokens where kind in ('issued', 'configured'))`;
  const canvasId = sql<string | null>`nullif(canvas ->> 'id', '')`;
  const people = db
    .selectFrom("people")
    .select([...PERSON_COLUMNS, hasToken.as("hasToken"), canvasId.as("canvasId")]);
  return (role === undefined ? people : people.where("role", "=", role)).orderBy("login").execute();
}

/** Lists everyone, or the people with these ids, sorted by login. */
export async function listPeopleWithCanvas<CanvasIdentity>(
  db: Database,
  ids?: readonly number[],
): Promise<WithCanvasIdentity<StoredPerson, CanvasIdentity>[]> {
  const people = db
    .selectFrom("people")
    .select([...PERSON_COLUMNS, "canvas"])
    .where(isAmong("id", ids))
    .orderBy("login");
  return (await people.execute()) as WithCanvasIdentity<StoredPerson, CanvasIdentity>[];
}

/**
 * Adds each person, or replaces the one with the same login, and returns their ids by login. If
 * `canvas` is absent, the stored value is kept.
 */
export async function savePeople(
  db: Database,
  people: readonly (Person & { canvas?: unknown })[],
): Promise<Map<string, number>> {
  const row = z.object({ login: z.string(), id: z.number() });
  const rows = await queryRows(
    db,
    row,
    sql`
    insert into people (login, role, name, email, student_id, section, canvas, active)
    select * from json_to_recordset(${JSON.stringify(people)}) as saved (
      login text, role text, name text, email text, "studentId" text, section text,
      canvas jsonb, active boolean)
    on conflict (login) do update set
      role = excluded.role, name = excluded.name, email = excluded.email,
      student_id = excluded.student_id, section = excluded.section, active = excluded.active,
      canvas = coalesce(excluded.canvas, people.canvas)
    returning login, id`,
  );
  return new Map(rows.map(({ login, id }) => [login, id]));
}

export async function savePerson(db: Database, person: Person): Promise<StoredPerson> {
  const id = (await savePeople(db, [person])).get(person.login);
  if (id === undefined) throw new Error("Saving a person returned no row.");
  return { ...person, id };
}

/**
 * Deletes the person. Their tokens, files, reports, adjustments and the audit entries about them
 * are deleted by cascade. Returns how many submissions were deleted.
 */
export async function erasePerson(trx: Database, id: number): Promise<number> {
  const submissions = await trx
    .deleteFrom("submissions")
    .where("person_id", "=", id)
    .executeTakeFirstOrThrow();
  await sql`update regrades set person_ids = array_remove(person_ids, ${id})
    where ${id} = any(person_ids)`.execute(trx);
  await trx.deleteFrom("people").where("id", "=", id).execute();
  return Number(submissions.numDeletedRows);
}
