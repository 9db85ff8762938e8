/**
 * Serves Prometheus metrics. They have a separate port, so that they are not exposed on the public
 * one.
 */
import type { FastifyInstance } from "fastify";
import { once } from "node:events";
import { createServer } from "node:http";
import { collectDefaultMetrics, Gauge, Histogram, register } from "prom-client";
import type { Engine } from "#engine";
import { readSystemStatus, type Database, type SystemStatus } from "#store";
import { longestTurnInWait } from "#store/gradings";
import { Postponed } from "#worker";
import type { Configuration } from "./configuration.ts";
import { explainListenError } from "./listen.ts";

const BUCKETS_IN_SECONDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15];

export function registerRequestMetrics(app: FastifyInstance): void {
  const durations = new Histogram({
    name: "umix_http_request_duration_seconds",
    help: "Time taken to respond to a request.",
    labelNames: ["method", "route", "status"],
    buckets: BUCKETS_IN_SECONDS,
  });
  app.addHook("onResponse", (request, reply, done) => {
    const route = request.routeOptions.url ?? "none";
    const labels = { method: request.method, route, status: reply.statusCode };
    durations.observe(labels, reply.elapsedTime / 1000);
    done();
  });
}

export function withGradingMetrics(engine: Engine): Pick<Engine, "grade"> {
  const durations = new Histogram({
    name: "umix_grading_duration_seconds",
    help: "Time taken by an attempt at a grading.",
    labelNames: ["status"],
    buckets: BUCKETS_IN_SECONDS,
  });
  return {
    async grade(request) {
      const stopTimer = durations.startTimer();
      let status = "error";
      try {
        const report = await engine.grade(request);
        status = report.status;
        return report;
      } catch (error) {
        if (error instanceof Postponed) status = "postponed";
        throw error;
      } finally {
        stopTimer({ status });
      }
    },
  };
}

/**
 * Registers gauges of the course's queue and workers. They read NaN while the database is
 * unreachable.
 */
export function registerCourseMetrics(db: Database): void {
  const gauges: [name: string, help: string, read: (state: SystemStatus) => number][] = [
    ["gradings_waiting", "Turn-ins that are waiting to be graded.", ({ queue }) => queue.waiting],
    [
      "regradings_waiting",
      "Turn-ins that are queued to be graded again in a regrade.",
      ({ queue }) => queue.waitingRegrades,
    ],
    ["gradings_running", "Gradings under way.", ({ queue }) => queue.running],
    [
      "gradings_in_error",
      "Failed gradings that a grade or an unapplied regrade depends on.",
      ({ errorCount }) => errorCount,
    ],
    ["workers", "Workers that have sent a recent heartbeat.", ({ workers }) => workers.length],
  ];
  addGauge("oldest_waiting_seconds", "How long the oldest waiting turn-in has waited.", () =>
    longestTurnInWait(db),
  );
  // Prometheus reads all gauges at the same time, so they share one query.
  let reading: Promise<SystemStatus> | null = null;
  const state = (): Promise<SystemStatus> =>
    (reading ??= readSystemStatus(db).finally(() => (reading = null)));
  for (const [name, help, read] of gauges) addGauge(name, help, async () => read(await state()));
}

function addGauge(name: string, help: string, read: () => Promise<number>): void {
  new Gauge({
    name: `umix_${name}`,
    help,
    async collect() {
      this.set(await read().catch(() => NaN));
    },
  });
}

/** Serves /metrics and /healthz, if a port is configured. */
export async function serveMetrics(
  { UMIX_METRICS_HOST: host = "127.0.0.1", UMIX_METRICS_PORT: port }: Configuration,
  cleanups: AsyncDisposableStack,
  isHealthy: () => boolean = () => true,
): Promise<void> {
  if (port === undefined) return;
  collectDefaultMetrics();
  const server = createServer((request, response) => {
    const path = request.url?.split("?")[0];
    if (path === "/healthz") return void response.writeHead(isHealthy() ? 200 : 503).end();
    if (path !== "/metrics") return void response.writeHead(404).end();
    register.metrics().then(
      (text) => response.writeHead(200, { "content-type": register.contentType }).end(text),
      () => response.writeHead(500).end(),
    );
  });
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw explainListenError(error, { host, port }, "UMIX_METRICS_PORT");
  });
  cleanups.defer(() => server.close().closeAllConnections());
}
