import { isMigrated, type Database } from "#store";
import type { FastifyInstance } from "fastify";
import { setTimeout } from "node:timers/promises";

const TIMEOUT_MS = 3000;

export function addHealthRoutes(app: FastifyInstance, db: Database): void {
  app.get("/healthz", () => ({ status: "alive" }));

  // The queue is not asked: turn-ins are taken without it.
  app.get("/readyz", async (request, reply) => {
    const check = isMigrated(db).catch((error: unknown) => {
      request.log.warn({ err: error }, "not ready");
      return false;
    });
    const isReady = await Promise.race([check, setTimeout(TIMEOUT_MS, false, { ref: false })]);
    return reply.code(isReady ? 200 : 503).send({ status: isReady ? "ready" : "not-ready" });
  });
}
