/**
 * The entry point of the engine, which is the Web Worker that compiles, runs and judges a student's
 * files in the browser. The web page sends it jobs.
 */
import { messageOf } from "#sandbox/portable";
import { RunSetupError } from "#student/play";
import type { Runner } from "#umix";
import { EngineError } from "../engine-error.ts";
import { HEARTBEAT_MILLISECONDS } from "../messages.ts";
import type { FromEngine, JobEvent, JobRequest, JobFailure, ToEngine } from "../messages.ts";
import { onPort } from "../worker-port.ts";
import { check } from "./check.ts";
import { Compiler } from "./compiler.ts";
import { decodeFile } from "./decode-file.ts";
import { record } from "./record.ts";
import { run } from "./run.ts";
import { runnerFor } from "./runner.ts";
import { test } from "./test.ts";

function perform(
  runner: Runner,
  { type, job }: JobRequest,
  notify: (event: JobEvent) => void,
): Promise<unknown> {
  switch (type) {
    case "read":
      return Promise.resolve(decodeFile(job));
    case "check":
      return check(runner, job);
    case "run":
      return run(runner, job, notify);
    case "test":
      return test(runner, job, notify);
    case "record":
      return record(runner, job);
  }
}

function jobFailureOf(error: unknown): JobFailure {
  if (error instanceof EngineError || error instanceof RunSetupError)
    return { message: error.message, hint: error.hint };
  return {
    message: `Umix could not finish this in your browser. ${messageOf(error)}`,
    hint: "Try again. If it keeps happening, tell the course's staff.",
  };
}

function serve(port: MessagePort): void {
  const send = (message: FromEngine): void => port.postMessage(message);
  const abortControllers = new Map<number, AbortController>();
  let clang: Promise<Blob> | null = null;
  let pendingClangRequest: { resolve(clang: Blob): void; reject(error: Error): void } | undefined;
  const compiler = new Compiler(() => {
    clang ??= new Promise((resolve, reject) => {
      pendingClangRequest = { resolve, reject };
      send({ type: "needs-clang" });
    });
    return clang;
  });

  async function start(id: number, request: JobRequest): Promise<void> {
    const controller = new AbortController();
    abortControllers.set(id, controller);
    try {
      const runner = runnerFor(compiler, controller.signal);
      const result = await perform(runner, request, (event) => send({ type: "event", id, event }));
      send({ type: "done", id, result });
    } catch (error) {
      send({ type: "failed", id, problem: jobFailureOf(error) });
    } finally {
      abortControllers.delete(id);
    }
  }

  port.onmessage = ({ data }: MessageEvent<ToEngine>) => {
    if (data.type === "start") void start(data.id, data.request);
    else if (data.type === "stop") abortControllers.get(data.id)?.abort();
    else if (data.type === "clang") pendingClangRequest?.resolve(data.clang);
    else {
      pendingClangRequest?.reject(new EngineError(data.problem.message, data.problem.hint));
      // The failed promise is forgotten, so that the next C file requests clang again.
      clang = null;
    }
  };
  setInterval(() => send({ type: "heartbeat" }), HEARTBEAT_MILLISECONDS);
}

onPort(serve);
