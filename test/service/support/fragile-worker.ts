/**
 * A real worker, except that a file named poison.ts kills it and one named first-difference.ts
 * makes it throw.
 */
import { pino } from "pino";
import { createEngine } from "#engine";
import { openQueue } from "#queue";
import { openDatabase } from "#store";
import { startWorker } from "#worker";

const databaseUrl = process.env.DATABASE_URL as string;
const log = pino(process.stderr);
const engine = createEngine({ processes: 1 });

await startWorker({
  db: openDatabase(databaseUrl),
  queue: await openQueue({ databaseUrl, redisUrl: process.env.REDIS_URL, log }),
  log,
  engine: {
    grade(request) {
      if (request.fileName === "poison.ts") process.kill(process.pid, "SIGKILL");
      if (request.fileName === "fault.ts") throw new Error("A fault of ours, with a \0 in it.");
      return engine.grade(request);
    },
  },
  slots: 1,
  leaseMs: 2_000,
  version: "fragile",
});
