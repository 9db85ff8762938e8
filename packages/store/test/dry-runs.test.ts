import { sql } from "kysely";
import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { createDatabase } from "../../../test/support/database.ts";
import {
  inTransaction,
  lockAssignment,
  lockStudentAssignment,
  openDatabase,
  performDryRun,
} from "../src/index.ts";

let db;

const run = (handle, text) => sql.raw(text).execute(handle);
const read = async (handle) =>
  (await run(handle, "select score from scores order by id")).rows.map(({ score }) => score);
const raise = (handle, id) => run(handle, `update scores set score = score + 1 where id = ${id}`);

beforeAll(async () => {
  db = openDatabase(await createDatabase());
  await run(db, "create table scores (id integer primary key, score integer)");
});
beforeEach(() => run(db, "delete from scores; insert into scores values (1, 10), (2, 20)"));
afterAll(() => db.destroy());

it("finds only its own change, whatever is committed meanwhile, and keeps nothing", async () => {
  async function change(trx) {
    await inTransaction(trx, (inner) => raise(inner, 1));
    await raise(db, 2);
  }
  expect(await performDryRun(db, change, read)).toMatchObject({
    before: [10, 20],
    after: [11, 20],
  });
  expect(await read(db)).toEqual([10, 21]);
});

it("still ends when others keep changing the same row", async () => {
  async function change(trx) {
    await read(trx);
    await raise(db, 1);
    await raise(trx, 1);
  }
  expect(await performDryRun(db, change, read)).toMatchObject({
    before: [12, 20],
    after: [13, 20],
  });
  expect(await read(db)).toEqual([12, 20]);
});

it("holds no turn-in back", async () => {
  async function change(trx) {
    await lockAssignment(trx, "pa1");
    return inTransaction(db, async (turnIn) => {
      await run(turnIn, "set local lock_timeout = '1s'");
      await lockStudentAssignment(turnIn, "pa1", 1);
      return "received";
    });
  }
  expect((await performDryRun(db, change, read)).result).toBe("received");
});
