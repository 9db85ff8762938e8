/** The arrangement of docker-compose.yml as plain processes, broken in one way after another. */
import { Redis } from "ioredis";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { startEmbeddedPostgres } from "#store/embedded";
import { start } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { describeOnBothBackends } from "./support/backends.ts";
import { LONG_WAIT } from "./support/course.ts";
import { DeadlineNight, NIGHT_SETTINGS } from "./support/deadline-night.ts";
import { descendantsOf, signalAll } from "./support/processes.ts";

describeOnBothBackends("two APIs and two workers", (backend) => {
  const folder = temporaryFolder();
  let postgres, env, apis, workers, night;

  const startApi = () => startServer({ workers: 0, env });
  const startWorker = () => start("umix", ["worker"], { env });
  const startPostgres = () => startEmbeddedPostgres(folder, { durable: false });
  const sql = (text, values) => night.sql(text, values);
  const retried = async () => (await sql("SELECT FROM gradings WHERE attempts > 1")).length;

  beforeAll(async () => {
    postgres = await startPostgres();
    env = { DATABASE_URL: postgres.url, ...backend.env, ...NIGHT_SETTINGS };
    workers = [startWorker(), startWorker()];
    apis = await Promise.all([startApi(), startApi()]);
    night = await DeadlineNight.prepare(apis[0], postgres.url);
    night.urls = apis.map(({ url }) => url);
  });

  afterAll(async () => {
    await Promise.all([...apis, ...workers].map((running) => running.stop("SIGKILL")));
    await postgres.stop();
  });

  /** Leaves the first worker frozen, past the lease of a grading that it holds. */
  async function freezeInMidJob() {
    const leases = (side) =>
      sql(`SELECT id FROM gradings WHERE status = 'running' AND lease_until ${side} now()`);
    await workers[1].stop();
    await vi.waitFor(async () => {
      workers[0].process.kill("SIGCONT");
      await sleep(40);
      workers[0].process.kill("SIGSTOP");
      // A report that was already on its way to the database would still end the grading.
      await vi.waitUntil(async () => (await leases(">")).length === 0, LONG_WAIT);
      expect(await leases("<")).not.toEqual([]);
    }, LONG_WAIT);
    const held = await leases("<");
    workers[1] = startWorker();
    return held.map(({ id }) => id);
  }

  it("all start at once on an empty database, and share the work", async () => {
    await Promise.all(workers.map((worker) => worker.waitFor(/worker ready/)));
    const graded = /"msg":"graded"/;
    await night.survives(() => Promise.all(workers.map((worker) => worker.waitFor(graded))));
    expect(await sql("SELECT login FROM people WHERE role = 'instructor'")).toHaveLength(1);
  });

  it("lose nothing when sandbox processes are killed", async () => {
    await night.survives(async () => {
      for (const worker of [...workers, ...workers]) {
        const sandboxes = await vi.waitUntil(() => {
          const found = descendantsOf(worker.process.pid);
          return found.length > 0 && found;
        }, LONG_WAIT);
        signalAll(sandboxes, "SIGKILL");
        await night.moreTurnIns(4);
      }
    });
  });

  it("grade again what a killed worker held", async () => {
    const before = await retried();
    await night.survives(async () => {
      await freezeInMidJob();
      await workers[0].stop("SIGKILL");
      workers[0] = startWorker();
    });
    expect(await retried()).toBeGreaterThan(before);
  });

  it("ignore a worker that was frozen past its lease and then goes on", async () => {
    const outcomes = (ids) => sql("SELECT * FROM gradings WHERE id = any($1) ORDER BY id", [ids]);
    let ids, byTheOtherWorker;
    await night.survives(async () => {
      ids = await freezeInMidJob();
      await vi.waitFor(async () => {
        byTheOtherWorker = await outcomes(ids);
        expect(byTheOtherWorker.filter((row) => row.finished_at === null)).toEqual([]);
      }, LONG_WAIT);
      workers[0].process.kill("SIGCONT");
      await workers[0].waitFor(/report dropped|grading failed|failed on a database error/);
    });
    expect(await outcomes(ids)).toEqual(byTheOtherWorker);
  });

  it("finish the gradings under way on SIGTERM", async () => {
    await night.survives(async () => {
      const outcomes = await Promise.all(workers.map((worker) => worker.stop("SIGTERM")));
      expect(outcomes.map(({ status }) => status)).toEqual([0, 0]);
      expect(await night.count("running")).toBe(0);
      workers = [startWorker(), startWorker()];
    });
  });

  it.each(["SIGKILL", "SIGTERM"])("go on when an API gets %s", async (signal) => {
    await night.survives(async () => {
      const { status } = await apis[0].stop(signal);
      expect(status).toBe(signal === "SIGTERM" ? 0 : null);
      await night.moreTurnIns(3);
      apis[0] = await startApi();
      night.urls = apis.map(({ url }) => url);
    });
  });

  it("say that a file was not received while PostgreSQL is down, and outlast it", async () => {
    await night.survives(async () => {
      await postgres.stop();
      await expect(night.turnIn()).rejects.toThrow(/not received/i);
      expect((await fetch(`${apis[0].url}/readyz`)).status).toBe(503);
      expect((await fetch(`${apis[0].url}/healthz`)).status).toBe(200);
      postgres = await startPostgres();
    });
    expect([...apis, ...workers].map(({ process }) => process.exitCode)).toEqual(
      Array(4).fill(null),
    );
  });

  it("say that a file was not received when PostgreSQL reports a full disk", async () => {
    await night.survives(async () => {
      await sql(`
        CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
        CREATE TRIGGER no_room BEFORE INSERT ON submission_files EXECUTE FUNCTION no_room()`);
      await expect(night.turnIn()).rejects.toThrow(/not received/i);
      await sql("DROP FUNCTION no_room CASCADE");
    });
  });

  it("lose nothing when the queue is wiped", async () => {
    await night.survives(async () => {
      await Promise.all(workers.map((worker) => worker.stop()));
      await night.turnIn();
      if (backend.name === "postgres") {
        await sql("TRUNCATE bullmq.job CASCADE");
      } else {
        const redis = new Redis(backend.redis.url);
        await redis.flushall();
        await redis.quit();
      }
      workers = [startWorker(), startWorker()];
    });
  });

  if (backend.name === "redis") {
    it("accept and grade turn-ins while Redis is down, and use it again afterwards", async () => {
      await night.survives(async () => {
        await backend.redis.stop();
        await night.turnIn();
        expect((await fetch(`${apis[0].url}/readyz`)).status).toBe(200);
        await night.moreTurnIns(10);
        await backend.redis.start();
      });
    });

    it.each([
      ["OOM", ["config", "set", "maxmemory", "1"], ["config", "set", "maxmemory", "0"]],
      [
        "NOREPLICAS",
        ["config", "set", "min-replicas-to-write", "1"],
        ["config", "set", "min-replicas-to-write", "0"],
      ],
    ])(
      "grade turn-ins while Redis refuses writes with %s, and tell staff",
      async (code, refuse, allow) => {
        const redis = new Redis(backend.redis.url);
        const { admin } = apis[0];
        const warnings = () =>
          expect.poll(async () => (await admin.getOperations()).warnings, { timeout: 60_000 });
        await redis.call(...refuse);
        await night.survives(() => warnings().toEqual([expect.stringContaining(code)]));
        await redis.call(...allow);
        await warnings().toEqual([]);
        await redis.quit();
      },
    );

    it("stop in good order while Redis is down", async () => {
      await backend.redis.stop();
      const outcomes = await Promise.all([...apis, ...workers].map((running) => running.stop()));
      expect(outcomes.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
    });
  }
});
