import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import type { Logger } from "pino";
import { createEngine, isToolchainInstalled, TOOLCHAIN_MISSING } from "#engine";
import { installedVersion } from "#installation";
import { openQueue } from "#queue";
import { type Database, isMigrated } from "#store";
import { processesFor, startWorker } from "#worker";
import { Failure } from "../../failure.ts";
import { printNote } from "../../terminal/print.ts";
import { MOST_SOURCE_BYTES, readConfiguration, sourceLimitsOf } from "./configuration.ts";
import { checkConfinement } from "./confinement.ts";
import { connect, dataFolderOf, findRunningEmbedded } from "./course-database.ts";
import { runUntilStopped } from "./lifetime.ts";
import { createLog } from "./log.ts";
import { measureGradings, serveMetrics } from "./metrics.ts";
import { WORKER_TIMEOUT_MS } from "./worker-processes.ts";

const DEFAULT_LEASE_SECONDS = 10;

export interface WorkerOptions {
  data?: string;
  jobs: number;
}

export async function work(options: WorkerOptions): Promise<void> {
  keepHeapSmall();
  const configuration = readConfiguration();
  const log = createLog("worker", configuration);
  const confinementTrouble = checkConfinement(log);
  // A sandbox process that is running does not see a package that is installed later.
  if (!isToolchainInstalled()) log.warn(`${TOOLCHAIN_MISSING} Then restart, to grade C.`);
  const databaseUrl =
    configuration.DATABASE_URL ?? (await findRunningEmbedded(dataFolderOf(options)));
  if (databaseUrl === null) {
    throw new Failure(
      "A worker needs the course's database, and DATABASE_URL is not set.",
      "Set it, and REDIS_URL if the server has one. Or name a running server's folder with --data.",
    );
  }

  await runUntilStopped(WORKER_TIMEOUT_MS, async ({ started, stopping }) => {
    const db = await connect(databaseUrl, started, options.jobs + 2);
    await waitForServer(db, log, stopping);
    const queue = await openQueue({ databaseUrl, redisUrl: configuration.REDIS_URL, log });
    started.defer(() => queue.close());
    // The API enforces the size. A file that it accepted must not be rejected here, then or later.
    const sourceLimits = { ...sourceLimitsOf(configuration), bytes: MOST_SOURCE_BYTES };
    // The search for a cause has a process of its own, so that no grading waits for one.
    const engine = createEngine({ processes: processesFor(options.jobs) + 1, sourceLimits });
    started.defer(() => engine.close());
    const worker = await startWorker({
      db,
      queue,
      log,
      engine: measureGradings(engine),
      diagnose:
        configuration.UMIX_FIND_CAUSES === "off"
          ? undefined
          : (request) => engine.diagnose(request),
      slots: options.jobs,
      leaseMs: (configuration.UMIX_LEASE_SECONDS ?? DEFAULT_LEASE_SECONDS) * 1000,
      version: installedVersion(),
      confinementTrouble,
    });
    started.defer(() => worker.stop());
    await serveMetrics(configuration, started, () => worker.isHealthy());
    log.info({ queue: queue.backend, jobs: options.jobs }, "worker ready");
    if (process.stdout.isTTY) printNote("The worker is ready. Ctrl-C stops it.");
  });
}

/** Only servers migrate, so that one upgraded worker cannot lock an older server out. */
async function waitForServer(db: Database, log: Logger, stopping: AbortSignal): Promise<void> {
  if (await isMigrated(db)) return;
  log.warn("waiting for `umix serve` of this version to set the database up");
  while (!(await isMigrated(db))) await sleep(500, undefined, { signal: stopping });
}

/**
 * A worker makes much garbage and keeps little, but V8 lets a heap grow with the machine's memory.
 * It reads these two flags at each collection, so they work although the process has started.
 */
function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=50");
}
