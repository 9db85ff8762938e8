import { Responder, withSession, type Host, type Peer } from "#sandbox/portable";
import type { Runner } from "#umix";
import type { Compiler } from "./compiler.ts";
import { WorkerRealm } from "./worker-realm.ts";

const PROGRESS_INTERVAL_MILLISECONDS = 200;

function hostFor(compiler: Compiler, signal: AbortSignal): Host {
  return {
    async compileFile(file, role, options) {
      const compiled = await compiler.compile(file, role, options, signal);
      // A job that was stopped while compiling must end here. It would otherwise start a guest (the
      // worker that runs the student's code), and nothing would close that worker.
      signal.throwIfAborted();
      return compiled;
    },
    createRealm: ({ kind }) => new WorkerRealm(kind),
    newMemory: (bytes) => new ArrayBuffer(bytes),
    cpuMilliseconds: () => performance.now(),
  };
}

/** Settles as `work` does, or rejects as soon as the signal is aborted. */
function unlessAborted<Value>(signal: AbortSignal, work: () => Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener("abort", abort);
    work()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/**
 * Returns the runner for one job. Once the signal is aborted, the worker that runs the student's
 * code is released, and the job's sessions reject.
 */
export function runnerFor(compiler: Compiler, signal: AbortSignal): Runner {
  const host = hostFor(compiler, signal);
  return {
    async withSession(options, use) {
      const responder = new Responder(host);
      const peer: Peer = {
        request: (request) => unlessAborted(signal, () => responder.handle(request)),
        // `notify` sends requests that need no reply, and "close" is the only such request.
        notify: () => responder.close(),
        end: () => Promise.resolve(responder.close()),
      };
      const progressTimer = setInterval(() => {
        const search = responder.searchProgress();
        if (search !== null) options.onSearchProgress?.(search);
      }, PROGRESS_INTERVAL_MILLISECONDS);
      try {
        return await withSession(() => peer, options, use);
      } finally {
        clearInterval(progressTimer);
        responder.close();
      }
    },
  };
}
