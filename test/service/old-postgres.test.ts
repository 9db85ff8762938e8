import { expect, test } from "vitest";
import { run } from "../support/commands.ts";
import { createDatabase, query } from "../support/database.ts";

test("PostgreSQL 12 is refused at the start, before anything is stored", async () => {
  const url = new URL(await createDatabase());
  await query(
    url.href,
    `create function public.current_setting(name text) returns text language sql as $$ select
      case name when 'server_version' then '12.22' else pg_catalog.current_setting(name) end $$`,
  );
  url.searchParams.set("options", "-c search_path=public,pg_catalog");
  const { status, stderr } = await run("umix", ["serve", "--port=0"], {
    env: { DATABASE_URL: url.href },
  });
  expect(stderr).toContain("runs PostgreSQL 12.22, and Umix Grader needs version 13 or later.");
  expect(status).toBe(1);
  expect(await query(url.href, "select from pg_tables where schemaname = 'public'")).toEqual([]);
});
