/**
 * The entry point of the worker thread that `ClassWideQueryThread` starts. The thread serves the
 * routes that read a whole class's data, so that they do not block the server's event loop.
 */
import { routes, type Route } from "#protocol";
import { openDatabase } from "#store";
import type { FastifyError } from "fastify";
import { parentPort, workerData } from "node:worker_threads";
import { preloadGradeBooks } from "../grades/grade-book.ts";
import { handlers } from "../handlers/index.ts";
import { toRefusal } from "../http/errors.ts";
import type { ClassWideQuery, ThreadReply, ThreadRequest } from "./class-wide-queries.ts";

const CONNECTIONS = 5;

const db = openDatabase(workerData as string, { maxConnections: CONNECTIONS });

async function runHandler({ name, params, query, now }: ClassWideQuery): Promise<unknown> {
  const { response }: Route = routes[name];
  if (response === "file") throw new Error(`${name} does not respond with JSON.`);
  const handle = handlers[name] as (call: object) => unknown;
  // Parsing drops every field that the schema does not name, so none can leak.
  return response.parse(await handle({ db, params, query, now: () => now }));
}

async function buildReply(task: ThreadRequest["task"]): Promise<ThreadReply> {
  try {
    const value = task === "preload" ? await preloadGradeBooks(db) : await runHandler(task);
    return { json: new TextEncoder().encode(JSON.stringify(value)) };
  } catch (error) {
    // The error is converted to the plain fields of an API error response here, because an error
    // loses its class when it is sent to another thread.
    const { code, message, details } = toRefusal(error as FastifyError, undefined);
    return { refusal: { code, message, details }, cause: error as Error };
  }
}

parentPort?.on("message", ({ id, task }: ThreadRequest) => {
  void buildReply(task).then((reply) => {
    parentPort?.postMessage({ id, reply }, "json" in reply ? [reply.json.buffer] : []);
  });
});
