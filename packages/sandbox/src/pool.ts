import { DEFAULT_LIMITS } from "#umix";
import { SandboxError } from "./errors.ts";
import { SandboxProcess, type RealmKind } from "./sandbox-process.ts";

/** A process that has been idle for this long is ended, unless it is the one that was used last. */
export const IDLE_MILLISECONDS = 20_000;

const startedEarly = new Map<RealmKind, SandboxProcess>();

/**
 * Starts a sandbox process ahead of need, so that it boots while the caller imports its modules.
 * The next PoolSlot that is created adopts it.
 */
export function startProcessEarly(realm: RealmKind): void {
  const early = new SandboxProcess(realm, DEFAULT_LIMITS.memoryMiB);
  startedEarly.set(realm, early);
  process.once("exit", () => void early.end());
}

/**
 * Holds at most one sandbox process. `ensureProcess` starts a new one if there is none that can
 * serve the request.
 */
export class PoolSlot {
  #process: SandboxProcess | undefined;
  #isClosed = false;
  readonly #realm: RealmKind;

  constructor(realm: RealmKind) {
    this.#realm = realm;
    this.#process = startedEarly.get(realm);
    startedEarly.delete(realm);
  }

  ensureProcess(memoryMiB: number): SandboxProcess {
    if (this.#isClosed) throw new SandboxError("The sandbox has been closed.");
    if (!this.#process?.canServe(memoryMiB)) {
      void this.#process?.end();
      this.#process = new SandboxProcess(this.#realm, memoryMiB);
    }
    return this.#process;
  }

  /** Ends the process to free its memory. The slot starts a new process when it is next used. */
  endProcess(): void {
    void this.#process?.end();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#process?.end();
  }
}

export class Pool {
  readonly #slots: PoolSlot[];
  /**
   * The free slots, as a stack. Under a light load the same slot, whose process is warm, is
   * therefore used every time.
   */
  readonly #free: PoolSlot[];
  readonly #waiting: ((slot: PoolSlot) => void)[] = [];
  readonly #idleTimers = new Map<PoolSlot, NodeJS.Timeout>();

  constructor(size: number, realm: RealmKind) {
    this.#slots = Array.from({ length: size }, () => new PoolSlot(realm));
    // The first slot may have adopted a process that was started early, so it goes on top.
    this.#free = this.#slots.toReversed();
  }

  async withSlot<Value>(use: (slot: PoolSlot) => Promise<Value>): Promise<Value> {
    const slot =
      this.#free.pop() ?? (await new Promise<PoolSlot>((take) => this.#waiting.push(take)));
    clearTimeout(this.#idleTimers.get(slot));
    this.#idleTimers.delete(slot);
    try {
      return await use(slot);
    } finally {
      const next = this.#waiting.shift();
      if (next) next(slot);
      else this.#putBack(slot);
    }
  }

  /**
   * Pushes a slot onto the stack of free slots. The top slot's process is never ended, so the idle
   * timer starts for the slot that was on top until now.
   */
  #putBack(slot: PoolSlot): void {
    const previousTop = this.#free.at(-1);
    this.#free.push(slot);
    if (previousTop === undefined || this.#idleTimers.has(previousTop)) return;
    const timer = setTimeout(() => previousTop.endProcess(), IDLE_MILLISECONDS);
    this.#idleTimers.set(previousTop, timer.unref());
  }

  async close(): Promise<void> {
    await Promise.all(this.#slots.map((slot) => slot.close()));
  }
}
