import { CompiledQuery } from "kysely";
import { expect, onTestFinished, test, vi } from "vitest";
import { createClient } from "#protocol";
import { openDatabase } from "#store";
import { start } from "../support/commands.ts";
import { sampleBytes } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const params = { assignment: "pa1" };
const bytes = sampleBytes("pa1/correct/local-flag.ts");

/** One student turns in twelve times and then six others once, while no worker runs. */
async function backlog() {
  const server = await startServer({ workers: 0 });
  const db = openDatabase(server.databaseUrl);
  onTestFinished(() => db.destroy().then(() => server.stop()));
  for (const [login, times] of Object.entries({ eager: 12, a: 1, b: 1, c: 1, d: 1, e: 1, f: 1 })) {
    await server.admin.addPerson({ body: { login, role: "student" } });
    const client = createClient({
      url: server.url,
      ...(await server.admin.rotateToken({ params: { login } })),
    });
    for (let n = 0; n < times; n++)
      await client.turnIn({
        params,
        file: { name: "mykernel1.ts", bytes: Buffer.from(`${bytes}// ${n}`) },
      });
  }

  async function work(env = {}) {
    const worker = start("umix", ["worker"], { env: { DATABASE_URL: server.databaseUrl, ...env } });
    onTestFinished(() => worker.stop());
    await vi.waitUntil(
      async () => (await db.selectFrom("reports").select("grading_id").execute()).length === 18,
      120_000,
    );
  }
  return { server, db, work };
}

const recordOrder = `create table phases (n serial, login text, phase text);
  create function note() returns trigger language plpgsql as $$ begin
    insert into phases (login, phase) select login, tg_table_name from gradings
      join submissions on submissions.id = submission_id join people on people.id = person_id where gradings.id = new.grading_id;
    return new; end $$;
  create trigger note after insert on public_reports for each row execute function note();
  create trigger note after insert on reports for each row execute function note();`;

async function phasesAfter(prepare = "") {
  const { db, work, server } = await backlog();
  await db.executeQuery(CompiledQuery.raw(recordOrder + prepare));
  await work({ PATH: temporaryFolder() });
  return { server, phases: await db.selectFrom("phases").selectAll().orderBy("n").execute() };
}

test("public tests come first, each student's first before anyone's second, and unconfined workers are shown", async () => {
  const { phases, server } = await phasesAfter();
  // A worker holds two jobs at once, so neighbours may swap.
  expect(phases.slice(0, 16).map(({ phase }) => phase)).not.toContain("reports");
  expect(new Set(phases.slice(0, 9).map(({ login }) => login)).size).toBe(7);
  expect((await server.admin.getOperations()).warnings.join()).toContain("not confined");
});

test("hidden tests that have waited a minute get a share", async () => {
  const { phases } = await phasesAfter(
    "update gradings set created_at = created_at - interval '2 minutes'",
  );
  expect(phases.slice(0, 10).map(({ phase }) => phase)).toContain("reports");
});
