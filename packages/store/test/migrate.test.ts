import { expect, onTestFinished, test } from "vitest";
import { createDatabase, query } from "../../../test/support/database.ts";
import { openDatabase } from "../src/database.ts";
import { isMigrated, migrate, MIGRATION_NAMES, NewerDatabaseError } from "../src/migrate.ts";

function open(url: string) {
  const db = openDatabase(url);
  onTestFinished(() => db.destroy());
  return db;
}

test("servers that start at once apply each migration once", async () => {
  const url = await createDatabase();
  expect(await isMigrated(open(url))).toBe(false);
  await Promise.all(Array.from({ length: 6 }, () => migrate(open(url))));
  const applied = await query(url, "select name from kysely_migration order by name");
  expect(applied.map(({ name }) => name)).toEqual(MIGRATION_NAMES);
  expect(await isMigrated(open(url))).toBe(true);
});

test("older code refuses a newer database", async () => {
  const url = await createDatabase();
  await migrate(open(url));
  await query(url, "insert into kysely_migration values ('9999-future', now())");
  await expect(migrate(open(url))).rejects.toThrow(NewerDatabaseError);
});

test("a migration that fails leaves nothing behind", async () => {
  const url = await createDatabase();
  await query(url, "create table audit_log ()");
  await expect(migrate(open(url))).rejects.toThrow("audit_log");
  expect(await query(url, "select to_regclass('people') as found")).toEqual([{ found: null }]);
});
