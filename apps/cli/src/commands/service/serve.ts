import type { FastifyInstance } from "fastify";
import type { AddressInfo } from "node:net";
import {
  buildApp,
  ClassWideQueryThread,
  warmTurnInCache,
  issueRecoveryToken,
  setUpCourse,
  startWithheldGradePublisher,
  startGradeSync,
} from "#api";
import type { ApiLimits } from "#api";
import { openGradeSyncQueue, openQueue } from "#queue";
import { type Database, hasGradings, migrate, warmConnections } from "#store";
import { print, printToStderr } from "../../terminal/print.ts";
import { style } from "../../terminal/style.ts";
import {
  campusSignInSettingsOf,
  type Configuration,
  graderLimitsOf,
  readConfiguration,
} from "./configuration.ts";
import { checkConfinementOfServer } from "./confinement.ts";
import { connect, dataFolderOf, startEmbeddedDatabase } from "./course-database.ts";
import { runUntilStopped } from "./lifetime.ts";
import { type Address, checkAddress, explainListenError, localUrl } from "./listen.ts";
import { createLog } from "./log.ts";
import { registerCourseMetrics, registerRequestMetrics, serveMetrics } from "./metrics.ts";
import { superviseWorkers, WORKER_SHUTDOWN_TIMEOUT_MS } from "./worker-processes.ts";

const DB_POOL_SIZE = 10;
/** At shutdown, requests that are in progress have this long to finish. */
const SHUTDOWN_GRACE_MS = 10_000;
const SHUTDOWN_TIMEOUT_MS = WORKER_SHUTDOWN_TIMEOUT_MS + 8_000;

export interface ServeOptions extends Address {
  data?: string;
  workers: number;
  demo?: boolean;
}

export async function serve(options: ServeOptions): Promise<void> {
  const configuration = readConfiguration();
  const log = createLog("api", configuration, options.demo);
  const campusSignIn = campusSignInSettingsOf(configuration, (message) => log.warn(message));
  checkConfinementOfServer(log, options.workers);
  const demo = options.demo ? new (await import("./demo/index.ts")).Demo() : undefined;
  const folder = dataFolderOf({ data: options.data ?? demo?.folder });

  await runUntilStopped(SHUTDOWN_TIMEOUT_MS, async ({ cleanups, stopping }) => {
    const onDatabaseError = (error: Error): void => log.error(error.message);
    const databaseUrl =
      configuration.DATABASE_URL ??
      (await startEmbeddedDatabase(folder, cleanups, {
        shutdownSignal: stopping,
        onDatabaseError,
      }));
    await checkAddress(options);
    const db = await connect(databaseUrl, cleanups, DB_POOL_SIZE);
    await migrate(db);
    await demo?.refuseRealCourse(db);
    const adminToken = configuration.UMIX_ADMIN_TOKEN;
    const { generatedToken } = await setUpCourse(db, { adminToken });
    if (generatedToken !== null && demo === undefined) {
      print(`The instructor's token, shown only this once: ${style.bold(generatedToken)}`);
    }

    const queueOptions = { databaseUrl, redisUrl: configuration.REDIS_URL, log };
    const queue = await openQueue(queueOptions);
    cleanups.defer(() => queue.close());
    if (configuration.UMIX_PUBLIC_URL !== undefined) {
      const gradeSyncQueue = await openGradeSyncQueue(queueOptions);
      cleanups.defer(() => gradeSyncQueue.close());
      cleanups.defer(await startGradeSync(db, gradeSyncQueue, log));
    }
    cleanups.defer(startWithheldGradePublisher(db, log, demo?.clock.now));
    const workersEnded = superviseWorkers(options.workers, { databaseUrl, log, stopping });
    cleanups.defer(() => workersEnded);

    const classWideQueryThread = new ClassWideQueryThread(databaseUrl);
    cleanups.defer(() => classWideQueryThread.close());
    const trustProxy = configuration.UMIX_TRUST_PROXY;
    const limits = limitsOf(configuration);
    const app = await buildApp({
      db,
      queue,
      log,
      classWideQueryThread,
      trustProxy,
      publicUrl: configuration.UMIX_PUBLIC_URL,
      campus: campusSignIn,
      limits,
      isCauseSearchEnabled: configuration.UMIX_FIND_CAUSES !== "off",
      now: demo?.clock.now,
    });
    registerRequestMetrics(app);
    registerCourseMetrics(db);
    await serveMetrics(configuration, cleanups);

    await warmConnections(db, DB_POOL_SIZE).catch(onDatabaseError);
    const url = await listen(app, options, cleanups);
    print(`Umix Grader is listening on ${style.bold(url)}`);
    // Grades are preloaded after the server listens, so that turn-ins do not wait for the
    // preloading after a restart.
    preloadGrades(db, classWideQueryThread).then(
      () => log.info("grades preloaded"),
      (err: unknown) => log.info({ err }, "grades not preloaded"),
    );
    await demo?.run(
      url,
      adminToken ?? generatedToken ?? (await issueRecoveryToken(db)).token,
      stopping,
    );
    const where =
      configuration.DATABASE_URL === undefined ? folder : "the database at DATABASE_URL";
    printToStderr(`The course's data is stored in ${where}. Ctrl-C stops the server.`);
  });
}

/**
 * Fills the caches from which grades are computed. It skips a course with no turn-ins, so that the
 * worker thread of `classWideQueryThread` is not started for nothing.
 */
async function preloadGrades(
  db: Database,
  classWideQueryThread: ClassWideQueryThread,
): Promise<void> {
  if (!(await hasGradings(db))) return;
  await classWideQueryThread.preload();
  await warmTurnInCache(db);
}

function limitsOf(configuration: Configuration): Partial<ApiLimits> {
  return {
    sourceBytes: configuration.UMIX_MAX_SOURCE_BYTES,
    rosterBytes: configuration.UMIX_MAX_ROSTER_BYTES,
    rosterRows: configuration.UMIX_MAX_ROSTER_ROWS,
    turnInsPerMinute: configuration.UMIX_TURN_INS_PER_MINUTE,
    draftBytes: configuration.UMIX_MAX_DRAFT_BYTES,
    draftFiles: configuration.UMIX_MAX_DRAFT_FILES,
    grader: graderLimitsOf(configuration),
  };
}

async function listen(
  app: FastifyInstance,
  { host, port }: Address,
  cleanups: AsyncDisposableStack,
): Promise<string> {
  await app.listen({ host, port, backlog: 4096 }).catch((error: unknown) => {
    throw explainListenError(error, { host, port }, "--port");
  });
  cleanups.defer(async () => {
    // Node closes only the connections that are idle now, and would wait for the rest to time out.
    setInterval(() => app.server.closeIdleConnections(), 50).unref();
    setTimeout(() => app.server.closeAllConnections(), SHUTDOWN_GRACE_MS).unref();
    await app.close();
  });
  return localUrl({ host, port: (app.server.address() as AddressInfo).port });
}
