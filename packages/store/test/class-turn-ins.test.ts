import { sql } from "kysely";
import { afterAll, beforeAll, expect, it } from "vitest";
import { createDatabase } from "../../../test/support/database.ts";
import { listClassTurnIns, migrate, openDatabase } from "../src/index.ts";

const ADA = 1;
const BEN = 2;
let db;

const run = (text) => sql.raw(text).execute(db);
const turnIn = (person, number) =>
  run(`with made as (
      insert into submissions
        (assignment, person_id, number, file_name, language, byte_count, sha256, received_at)
      values ('pa1', ${person}, ${number}, 'mykernel1.ts', 'typescript', 0, '', now()) returning id)
    insert into gradings (submission_id, grader_version, in_force) select id, 'v1', true from made`);
const ofAda = `submission_id in (select id from submissions where person_id = ${ADA} and number = 1)`;

async function resultsOf(person) {
  const turnIns = (await listClassTurnIns(db, "pa1")).get(person) ?? [];
  return turnIns
    .toSorted((a, b) => a.number - b.number)
    .map(({ status, score }) => score ?? status);
}

beforeAll(async () => {
  db = openDatabase(await createDatabase());
  await migrate(db);
  await run(`
    insert into people (login, role, name) values ('ada', 'student', ''), ('ben', 'student', '');
    insert into grader_versions (version, name, title, max_score, kit_version, files)
      values ('v1', 'pa1', '', 100, '', '{}');
    insert into assignments (name, title, grader_version) values ('pa1', '', 'v1')`);
});
afterAll(() => db.destroy());

it("shows each change to a student's turn-ins, and reads nobody else's again", async () => {
  await turnIn(BEN, 1);
  const bens = (await listClassTurnIns(db, "pa1")).get(BEN);

  await turnIn(ADA, 1);
  expect(await resultsOf(ADA)).toEqual(["queued"]);
  await run(`update gradings set status = 'graded', score = 62.5 where ${ofAda}`);
  expect(await resultsOf(ADA)).toEqual([62.5]);

  await run(`update gradings set in_force = false where ${ofAda};
    insert into gradings (submission_id, grader_version, in_force, status, score)
    select submission_id, 'v1', true, 'graded', 0 from gradings where ${ofAda}`);
  expect(await resultsOf(ADA)).toEqual([0]);
  await run(`update gradings set in_force = false where ${ofAda};
    update gradings set in_force = true where score = 62.5`);
  expect(await resultsOf(ADA)).toEqual([62.5]);

  await turnIn(ADA, 2);
  expect(await resultsOf(ADA)).toEqual([62.5, "queued"]);
  await run(`delete from submissions where person_id = ${ADA}`);
  expect(await resultsOf(ADA)).toEqual([]);

  expect((await listClassTurnIns(db, "pa1")).get(BEN)).toBe(bens);
});
