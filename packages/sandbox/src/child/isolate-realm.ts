/**
 * Implements a Realm (see host.ts) with a V8 isolate. The guest is the script in it that runs Umix
 * and the student's code.
 */
import ivm from "isolated-vm";
import { setFlagsFromString } from "node:v8";
import { kindNamed } from "#kinds";
import type { Run } from "#umix";
import type { Guest, GuestJob, SharedMemory } from "../guest/jobs.ts";
import type { Realm, RealmOptions } from "./host.ts";
import { readGuest } from "./read-guest.ts";

/**
 * One large allocation can take an isolate far past the limit that isolated-vm enforces. So a run
 * is also stopped when the process has grown by this many times the limit.
 */
const RESIDENT_FACTOR = 3;

/** V8's code cache for each kind's guest script, by the name of the kind. */
const codeCaches = new Map<string, ivm.ExternalCopy<ArrayBuffer> | undefined>();

/**
 * V8 normally optimises code on background threads, and meanwhile runs the slow version. Short tests
 * are nearly over by then, so for them the isolate gets no such threads, and optimises at once. V8
 * decides that from a flag while it creates the isolate. Longer tests need the threads, because on
 * the isolate's own thread Turbofan, V8's top-tier compiler, wrongly finds the stack full and then
 * inlines no built-in.
 */
function createIsolate(memoryMiB: number, hasShortTests: boolean): ivm.Isolate {
  if (hasShortTests) setFlagsFromString("--no-concurrent-recompilation");
  try {
    return new ivm.Isolate({
      memoryLimit: memoryMiB,
      onCatastrophicError(message) {
        process.stderr.write(`${message}\n`);
        process.kill(process.pid, "SIGKILL");
      },
    });
  } finally {
    if (hasShortTests) setFlagsFromString("--concurrent-recompilation");
  }
}

export class IsolateRealm implements Realm {
  readonly #isolate: ivm.Isolate;
  readonly #context: ivm.Context;
  readonly #guest: ivm.Reference<Guest>;
  readonly #memoryMiB: number;
  /** The resident size of the process above which the current run is over its memory limit. */
  #residentBytesLimit = Infinity;
  hasUnfinishedRun = false;

  constructor({ kind, memoryMiB }: RealmOptions) {
    this.#memoryMiB = memoryMiB;
    this.#isolate = createIsolate(memoryMiB, kindNamed(kind).hasShortTests === true);
    this.#context = this.#isolate.createContextSync();
    const cachedData = codeCaches.get(kind);
    const script = this.#isolate.compileScriptSync(
      readGuest(kind),
      cachedData ? { cachedData } : { produceCachedData: true },
    );
    codeCaches.set(kind, cachedData ?? (script as ivm.CachedDataResult).cachedData);
    this.#guest = script.runSync(this.#context, {
      reference: true,
      release: true,
    }) as ivm.Reference<Guest>;
  }

  async run(jobs: GuestJob[], memory: SharedMemory): Promise<Run[] | "memory-limit"> {
    this.#residentBytesLimit =
      process.memoryUsage.rss() + this.#memoryMiB * RESIDENT_FACTOR * 2 ** 20;
    this.hasUnfinishedRun = true;
    try {
      const copying = { arguments: { copy: true }, result: { copy: true } } as const;
      return await this.#guest.apply(undefined, [jobs, memory], copying);
    } catch (error) {
      const isOutOfMemory = this.#isolate.isDisposed || /allocation failed/.test(String(error));
      if (isOutOfMemory) return "memory-limit";
      throw error;
    } finally {
      this.hasUnfinishedRun = false;
    }
  }

  isOverMemory(): boolean {
    return process.memoryUsage.rss() > this.#residentBytesLimit;
  }

  dispose(): void {
    this.#guest.release();
    this.#context.release();
    if (!this.#isolate.isDisposed) this.#isolate.dispose();
  }
}
