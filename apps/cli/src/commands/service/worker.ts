import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import type { Logger } from "pino";
import { createEngine, isClangInstalled, CLANG_MISSING_MESSAGE } from "#engine";
import { installedVersion } from "#installation";
import { openQueue } from "#queue";
import { type Database, isMigrated } from "#store";
import { sandboxProcessCount, startWorker } from "#worker";
import { Failure } from "../../failure.ts";
import { printToStderr } from "../../terminal/print.ts";
import { SOURCE_BYTES_CEILING, readConfiguration, sourceLimitsOf } from "./configuration.ts";
import { checkConfinement } from "./confinement.ts";
import { connect, dataFolderOf, findRunningEmbeddedDatabase } from "./course-database.ts";
import { runUntilStopped } from "./lifetime.ts";
import { createLog } from "./log.ts";
import { withGradingMetrics, serveMetrics } from "./metrics.ts";
import { WORKER_SHUTDOWN_TIMEOUT_MS } from "./worker-processes.ts";

const DEFAULT_LEASE_SECONDS = 10;

export interface WorkerOptions {
  data?: string;
  jobs: number;
}

export async function runWorkerCommand(options: WorkerOptions): Promise<void> {
  keepHeapSmall();
  const configuration = readConfiguration();
  const log = createLog("worker", configuration);
  const confinementProblem = checkConfinement(log);
  // The warning asks for a restart, because a running sandbox process does not notice a newly
  // installed compiler.
  if (!isClangInstalled()) log.warn(`${CLANG_MISSING_MESSAGE} Then restart, to grade C.`);
  const databaseUrl =
    configuration.DATABASE_URL ?? (await findRunningEmbeddedDatabase(dataFolderOf(options)));
  if (databaseUrl === null) {
    throw new Failure(
      "A worker needs the course's database, and DATABASE_URL is not set.",
      "Set DATABASE_URL, and also REDIS_URL if the server uses Redis. Or pass the data folder of a running server with --data.",
    );
  }

  await runUntilStopped(WORKER_SHUTDOWN_TIMEOUT_MS, async ({ cleanups, stopping }) => {
    const db = await connect(databaseUrl, cleanups, options.jobs + 2);
    await waitForServer(db, log, stopping);
    const queue = await openQueue({ databaseUrl, redisUrl: configuration.REDIS_URL, log });
    cleanups.defer(() => queue.close());
    // The API enforces the configured limit on a source file's size. Workers use the highest value
    // that the limit can be set to, so that they never reject a file that the API accepted, even if
    // the limit is lowered later.
    const sourceLimits = { ...sourceLimitsOf(configuration), bytes: SOURCE_BYTES_CEILING };
    // The extra process searches for the line that causes a failure, so that no grading waits for
    // such a search.
    const engine = createEngine({ processes: sandboxProcessCount(options.jobs) + 1, sourceLimits });
    cleanups.defer(() => engine.close());
    const worker = await startWorker({
      db,
      queue,
      log,
      engine: withGradingMetrics(engine),
      diagnose:
        configuration.UMIX_FIND_CAUSES === "off"
          ? undefined
          : (request) => engine.diagnose(request),
      slots: options.jobs,
      leaseMs: (configuration.UMIX_LEASE_SECONDS ?? DEFAULT_LEASE_SECONDS) * 1000,
      version: installedVersion(),
      confinementTrouble: confinementProblem,
    });
    cleanups.defer(() => worker.stop());
    await serveMetrics(configuration, cleanups, () => worker.isHealthy());
    log.info({ queue: queue.backend, jobs: options.jobs }, "worker ready");
    if (process.stdout.isTTY) printToStderr("The worker is ready. Ctrl-C stops it.");
  });
}

/**
 * Waits until a server has migrated the database. Workers never migrate it, because a worker that
 * was upgraded first would make the database unusable for a server of the older version.
 */
async function waitForServer(db: Database, log: Logger, stopping: AbortSignal): Promise<void> {
  if (await isMigrated(db)) return;
  log.warn("waiting for `umix serve` of this version to set the database up");
  while (!(await isMigrated(db))) await sleep(500, undefined, { signal: stopping });
}

/**
 * Keeps V8's heap small. A worker allocates much and retains little, but by default the heap may
 * grow in proportion to the machine's memory. V8 reads these two flags at each garbage collection,
 * so they take effect in a running process.
 */
function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=50");
}
