import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createDatabase } from "../../../test/support/database.ts";
import { describeWith } from "../../../test/support/programs.ts";
import { startRedis } from "../../../test/support/redis.ts";
import { openGradeSyncQueue, openQueue } from "../src/index.ts";

const live = (gradingId) => ({ gradingId, lane: "live" });
const regrade = (gradingId) => ({ gradingId, lane: "regrade" });

async function open(options) {
  const queue = await openQueue({ log: { warn() {} }, ...options });
  onTestFinished(() => queue.close());
  return queue;
}

async function consume(queue) {
  const seen = [];
  const handle = async (id) => void seen.push(id);
  const consumer = await queue.consume(handle, { concurrency: 1, lockMs: 10_000 });
  onTestFinished(() => consumer.close());
  return seen;
}

async function redis() {
  const server = await startRedis();
  onTestFinished(server.stop);
  return server;
}

function behavesAsAQueue(connect) {
  it("hands out live jobs before regrades, each lane in order, and each job once", async () => {
    const queue = await open(await connect());
    await queue.add([regrade("r1"), regrade("r2"), live("a")]);
    await queue.add([live("b"), live("a"), regrade("r1"), live("c")]);
    expect(await queue.countWaitingJobs()).toEqual({ live: 3, hidden: 0, regrade: 2 });
    const seen = await consume(queue);
    await vi.waitFor(() => expect(seen).toEqual(["a", "b", "c", "r1", "r2"]), 30_000);
  });

  it("doubles no job, whether it was added alone or among many", async () => {
    const queue = await open(await connect());
    const ids = Array.from({ length: 30 }, (_, n) => `job${n}`);
    await queue.add([live(ids[0])]);
    await queue.add(ids.map(live));
    await queue.add([live(ids[29])]);
    const seen = await consume(queue);
    await vi.waitFor(() => expect(seen).toEqual(ids), 30_000);
  });

  it("keeps pushes of grades apart from gradings", async () => {
    const options = await connect();
    const gradings = await open(options);
    const pushes = await openGradeSyncQueue({ log: { warn() {} }, ...options });
    onTestFinished(() => pushes.close());
    await gradings.add([live("a")]);
    for (const assignment of ["pa1", "pa1", "2"]) await pushes.add(assignment);
    const seen = [];
    const consumer = await pushes.consume(async (assignment) => void seen.push(assignment));
    onTestFinished(() => consumer.close());
    await vi.waitFor(() => expect(seen).toEqual(["pa1", "2"]), 30_000);
    expect(await gradings.countWaitingJobs()).toEqual({ live: 1, hidden: 0, regrade: 0 });
  });

  it("takes a job again once it is done, as a retry needs", async () => {
    const queue = await open(await connect());
    const seen = await consume(queue);
    await vi.waitFor(async () => {
      await queue.add([live("a")]);
      expect(seen.length).toBeGreaterThan(1);
    }, 30_000);
  });
}

describe("on PostgreSQL", () => {
  behavesAsAQueue(async () => ({ databaseUrl: await createDatabase() }));
});

describeWith("redis-server", "the queue on Redis", () => {
  behavesAsAQueue(async () => ({ redisUrl: (await redis()).url }));

  it("opens while Redis is down, and works whenever it is up", async () => {
    const server = await redis();
    await server.stop();
    const queue = await open({ redisUrl: server.url });
    const seen = await consume(queue);
    for (const round of ["first", "second"]) {
      await queue.add([live("lost")]);
      expect(await queue.countWaitingJobs()).toBeNull();
      await server.start();
      await vi.waitFor(async () => expect(await queue.countWaitingJobs()).not.toBeNull(), 30_000);
      await queue.add([live(round)]);
      await vi.waitFor(() => expect(seen).toContain(round), 30_000);
      await server.stop();
    }
  });

  it("refuses to open with a wrong password", async () => {
    const redisUrl = (await redis()).url.replace("//", "//nobody:wrong@");
    await expect(open({ redisUrl })).rejects.toThrow(/Redis refused the connection: WRONGPASS/);
  });
});
