import { DEFAULT_LIMITS } from "#umix";
import { SandboxError, SandboxProcess, type RealmKind } from "./sandbox-process.ts";

const startedEarly = new Map<RealmKind, SandboxProcess>();

/** Starts the next sandbox's first process now, so that it boots while the caller is loading. */
export function startProcessEarly(realm: RealmKind): void {
  const early = new SandboxProcess(realm, DEFAULT_LIMITS.memoryMiB);
  startedEarly.set(realm, early);
  process.once("exit", () => void early.end());
}

/** The right to one process. It starts a fresh one whenever the last has ended. */
export class Seat {
  #process: SandboxProcess | undefined;
  #isClosed = false;
  readonly #realm: RealmKind;

  constructor(realm: RealmKind) {
    this.#realm = realm;
    this.#process = startedEarly.get(realm);
    startedEarly.delete(realm);
  }

  process(memoryMiB: number): SandboxProcess {
    if (this.#isClosed) throw new SandboxError("The sandbox has been closed.");
    if (!this.#process?.canServe(memoryMiB)) {
      void this.#process?.end();
      this.#process = new SandboxProcess(this.#realm, memoryMiB);
    }
    return this.#process;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#process?.end();
  }
}

export class Pool {
  readonly #seats: Seat[];
  /** Taken from the end, so that a light load stays in one warm process. */
  readonly #free: Seat[];
  readonly #waiting: ((seat: Seat) => void)[] = [];

  constructor(size: number, realm: RealmKind) {
    this.#seats = Array.from({ length: size }, () => new Seat(realm));
    this.#free = [...this.#seats];
  }

  async withSeat<Value>(use: (seat: Seat) => Promise<Value>): Promise<Value> {
    const seat = this.#free.pop() ?? (await new Promise<Seat>((take) => this.#waiting.push(take)));
    try {
      return await use(seat);
    } finally {
      const next = this.#waiting.shift();
      if (next) next(seat);
      else this.#free.push(seat);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#seats.map((seat) => seat.close()));
  }
}
