/**
 * A realm (see host.ts) is a separate JavaScript environment for running a student's code. A light
 * realm uses `node:vm`, so it needs no native module. The guest is the script in the realm that
 * runs Umix and the student's code.
 */
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { installedPath } from "#installation";
import type { Run } from "#umix";
import type { GuestJob, SharedMemory } from "../guest/jobs.ts";
import type { LightThreadRequest } from "./light-thread.ts";
import type { Realm, RealmOptions } from "./host.ts";
import { readGuest } from "./read-guest.ts";

/** Starts the thread that hosts this process's light realms, one after another. */
export function startLightThread(): Worker {
  return new Worker(installedPath("dist", "light-thread.js"));
}

/**
 * Runs the guest in a `node:vm` context instead of an isolate. Only the thread's heap limit caps
 * its memory.
 */
export class LightRealm implements Realm {
  readonly #thread: Worker;
  hasUnfinishedRun = false;

  constructor({ kind }: RealmOptions, thread: Worker) {
    this.#thread = thread;
    this.#post({ type: "load", source: readGuest(kind) });
  }

  async run(jobs: GuestJob[], memory: SharedMemory): Promise<Run[] | "memory-limit"> {
    this.hasUnfinishedRun = true;
    this.#post({ type: "run", jobs, memory });
    try {
      const [runs] = (await once(this.#thread, "message")) as [Run[]];
      this.hasUnfinishedRun = false;
      return runs;
    } catch (error) {
      if ((error as { code?: unknown }).code === "ERR_WORKER_OUT_OF_MEMORY") return "memory-limit";
      throw error;
    }
  }

  isOverMemory(): boolean {
    return false;
  }

  dispose(): void {
    // The thread drops the context when it loads the next guest.
  }

  #post(request: LightThreadRequest): void {
    this.#thread.postMessage(request);
  }
}
