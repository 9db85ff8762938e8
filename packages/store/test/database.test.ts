import { expect, it, onTestFinished } from "vitest";
import { createDatabase, query } from "../../../test/support/database.ts";
import { migrate, openDatabase, warmConnections } from "../src/index.ts";

it("opens connections ahead of need", async () => {
  const url = await createDatabase();
  const db = openDatabase(url, { maxConnections: 4 });
  onTestFinished(() => db.destroy());
  await migrate(db);
  await warmConnections(db, 4);
  const others = "datname = current_database() and pid <> pg_backend_pid()";
  const warm = `select from pg_stat_activity where ${others} and query like 'select from tokens%'`;
  expect(await query(url, warm)).toHaveLength(4);
});
