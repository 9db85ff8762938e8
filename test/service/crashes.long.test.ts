import { afterAll, beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { installedPath } from "#installation";
import { readEmbeddedUrl } from "#store/embedded";
import { MAX_ATTEMPTS } from "#store/gradings";
import { start, startProgram } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { describeOnBothBackends } from "./support/backends.ts";
import { enrol, kernelFile, outcomeOf, PA1, LONG_WAIT } from "./support/course.ts";
import { DeadlineNight, NIGHT_SETTINGS } from "./support/deadline-night.ts";
import { descendantsOf, signalAll, stillAlive } from "./support/processes.ts";

describeOnBothBackends("umix serve on a data folder", (backend) => {
  const data = temporaryFolder();
  const serve = () => startServer({ data, env: { ...backend.env, ...NIGHT_SETTINGS } });
  const named = (pattern) => (processes) =>
    processes.filter(({ command }) => pattern.test(command));
  let server, night;

  beforeAll(async () => {
    server = await serve();
    night = await DeadlineNight.prepare(server, await readEmbeddedUrl(data));
  });
  afterAll(() => server.stop());

  it.each([
    ["everything", (all) => all],
    ["the server alone", () => []],
    ["all but PostgreSQL", named(/^(?!.*postgres)/)],
  ])("starts again with no help after kill -9 of %s", async (_, alsoKilled) => {
    const old = descendantsOf(server.process.pid);
    await night.survives(async () => {
      signalAll([...alsoKilled(old), server.process], "SIGKILL");
      server = await serve();
      night.urls = [server.url];
    });
    await vi.waitFor(() => expect(stillAlive(old)).toEqual([]), LONG_WAIT);
  });

  it.each([
    ["worker", / worker$/],
    ["PostgreSQL", /bin\/postgres/],
  ])("replaces its %s after kill -9", async (_, pattern) => {
    const victims = named(pattern)(descendantsOf(server.process.pid));
    expect(victims).toHaveLength(1);
    await night.survives(async () => signalAll(victims, "SIGKILL"));
  });
});

describeOnBothBackends("a file that no worker can grade", (backend) => {
  it("ends in error, holds up no other, and is graded on a retry", async () => {
    const server = await startServer({ workers: 0, env: backend.env });
    onTestFinished(() => server.stop());
    const env = { DATABASE_URL: server.databaseUrl, ...backend.env };
    const { client } = await enrol(server, "ada");
    const ids = [];
    for (const name of ["before.ts", "poison.ts", "after.ts", "fault.ts", "last.ts"]) {
      const file = { ...kernelFile("pa1/correct/local-flag.ts", name), name };
      ids.push((await client.turnIn({ params: PA1, file })).id);
    }

    const script = installedPath("test/service/support/fragile-worker.ts");
    let fragile = startProgram(process.execPath, [script], { env });
    onTestFinished(() => fragile.stop());
    for (let deaths = 0; deaths < MAX_ATTEMPTS; deaths++) {
      await fragile.ended;
      fragile = startProgram(process.execPath, [script], { env });
    }
    const outcomes = await Promise.all(ids.map((id) => outcomeOf(server.admin, id)));
    expect(outcomes.map(({ status, score }) => score ?? status)).toEqual([
      100,
      "error",
      100,
      "error",
      100,
    ]);
    expect(outcomes[1].error).toContain("The worker stopped");

    await fragile.stop();
    const sound = start("umix", ["worker"], { env });
    onTestFinished(() => sound.stop());
    expect(await server.admin.retryGradings()).toMatchObject({ retried: 2 });
    expect(await outcomeOf(server.admin, ids[1])).toMatchObject({ score: 100 });
  });
});
