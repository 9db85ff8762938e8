import * as store from "#store";
import type { Database } from "#store";
import type { FastifyInstance } from "fastify";
import { setTimeout } from "node:timers/promises";

const TIMEOUT_MS = 3000;
/** After a request has failed on a full disk, the server reports "not ready" for this long. */
const NOT_READY_AFTER_DISK_FULL_MS = 10_000;

/**
 * Call this before any other route is added, so that the hooks that it adds see the errors of those
 * routes.
 */
export function addHealthRoutes(app: FastifyInstance, db: Database): void {
  const wasDiskFullLately = watchForFullDisk(app);
  /**
   * The database check that is in progress, or null. Concurrent requests share it, so that they
   * cannot tie up the database.
   */
  let checking: Promise<boolean> | null = null;

  function checkDatabase(): Promise<boolean> {
    checking ??= requireUsable(db)
      .then(() => true)
      .catch((err: unknown) => {
        app.log.warn({ err }, "not ready");
        return false;
      })
      .finally(() => (checking = null));
    return Promise.race([checking, setTimeout(TIMEOUT_MS, false, { ref: false })]);
  }

  app.get("/healthz", () => ({ status: "alive" }));

  // The queue is not checked, because turn-ins are accepted even while it is down.
  app.get("/readyz", async (_, reply) => {
    const isReady = !wasDiskFullLately() && (await checkDatabase());
    return reply.code(isReady ? 200 : 503).send({ status: isReady ? "ready" : "not-ready" });
  });
}

async function requireUsable(db: Database): Promise<void> {
  if (!(await store.isMigrated(db))) throw new Error("The database has not been migrated.");
  if ((await store.readServerSettings(db)).isReadOnly)
    throw new Error("The database is read-only.");
  await store.requireDiskSpace(db);
}

/**
 * Returns a function that tells whether a request has lately failed on a full disk. The readiness
 * check can miss that, since its temporary file may be on another disk than the tables. A
 * successful turn-in clears the failure. The failure also expires, because a load balancer sends no
 * turn-ins to a server that is not ready, so the server would otherwise never recover.
 */
function watchForFullDisk(app: FastifyInstance): () => boolean {
  let lastDiskFullAt = -Infinity;
  app.addHook("onError", (_request, _reply, error, done) => {
    if (store.databaseFailureOf(error) === "full") lastDiskFullAt = performance.now();
    done();
  });
  app.addHook("onResponse", (request, reply, done) => {
    const isStoredTurnIn =
      request.routeOptions.config.name === "turnIn" && reply.statusCode === 201;
    if (isStoredTurnIn) lastDiskFullAt = -Infinity;
    done();
  });
  return () => performance.now() - lastDiskFullAt < NOT_READY_AFTER_DISK_FULL_MS;
}
