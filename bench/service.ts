/**
 * Starts the real service for a benchmark: `umix serve` on the embedded database, with fsync on.
 */
import assert from "node:assert/strict";
import { sql } from "kysely";
import { setTimeout as sleep } from "node:timers/promises";
import { type Client, createClient } from "#protocol";
import { type Database, openDatabase, readSystemStatus } from "#store";
import { readEmbeddedUrl } from "#store/embedded";
import { type Running, start } from "../test/support/commands.ts";
import { startRedis } from "../test/support/redis.ts";
import { startServer } from "../test/support/server.ts";
import { temporaryFolder } from "../test/support/temporary-folder.ts";
import { range, type Setting } from "./benchmark.ts";
import { classKernels, type Kernel } from "./kernels.ts";

export const PA1 = { assignment: "pa1" };

const WARM_UP_KERNELS = 60;
const TIMEOUT_MS = 90 * 60_000;

export interface Service {
  db: Database;
  databaseUrl: string;
  url: string;
  admin: Client;
  students: Client[];
  startWorker(): Promise<Running>;
  /** Resolves when no grading is left, and throws if any ended in error. */
  idle: () => Promise<void>;
  /**
   * Turns a kernel in, and returns the milliseconds until its report can be read from the database.
   */
  timeToReport(student: Client, kernel: Kernel): Promise<number>;
  /**
   * Grades enough kernels for V8 to have optimised the workers' code, and for their caches to be
   * full.
   */
  warmUp(): Promise<void>;
}

export async function startService(
  { redis, started }: Setting,
  students: number,
  workers = 0,
): Promise<Service> {
  const queue = redis ? started.adopt(await startRedis(), (server) => server.stop()) : undefined;
  const env = { REDIS_URL: queue?.url, UMIX_TURN_INS_PER_MINUTE: "1000000" };
  const data = temporaryFolder();
  const server = await startServer({ data, workers, env });
  started.defer(async () => void (await server.stop()));
  const databaseUrl = (await readEmbeddedUrl(data)) as string;
  const db = openDatabase(databaseUrl);
  started.defer(() => db.destroy());

  const roster = range(students).map((n) => `student${n},Student Number${n},s${n}@example.edu\n`);
  const bytes = Buffer.from(`login,name,email\n${roster.join("")}`);
  await server.admin.importRoster({ file: { name: "roster.csv", bytes } });
  const { tokens } = await server.admin.issueTokens();

  const service: Service = {
    db,
    databaseUrl,
    url: server.url,
    admin: server.admin,
    students: tokens.map(({ token }) => createClient({ url: server.url, token })),
    async startWorker() {
      const worker = start("umix", ["worker", "--data", data], { env });
      started.defer(async () => void (await worker.stop()));
      await worker.waitFor(/worker ready/);
      return worker;
    },
    idle: () =>
      until(100, async () => {
        const { queue, errorCount } = await readSystemStatus(db);
        assert.equal(errorCount, 0, "A grading ended in error.");
        return queue.waiting + queue.waitingRegrades + queue.running === 0;
      }),
    async timeToReport(student, file) {
      const began = performance.now();
      const { id } = await student.turnIn({ params: PA1, file });
      const report = sql`
        select from gradings join reports on grading_id = id where submission_id = ${id} and in_force`;
      await until(4, async () => (await report.execute(db)).rows.length > 0);
      return performance.now() - began;
    },
    async warmUp() {
      for (const file of classKernels(WARM_UP_KERNELS)) {
        await service.students[0]?.turnIn({ params: PA1, file });
      }
      await service.idle();
    },
  };
  return service;
}

async function until(pauseMs: number, isDone: () => Promise<boolean>): Promise<void> {
  const began = performance.now();
  while (!(await isDone())) {
    assert(performance.now() - began < TIMEOUT_MS, "The service did not finish in time.");
    await sleep(pauseMs);
  }
}
