/**
 * Enforces the backstops, which are the limits on CPU time and memory. The guest, which is the
 * script that runs Umix and the student's code, is on another thread. At intervals the watchdog
 * reads the guest's Timesheet, which says whose code is running and how much time it is allowed.
 */
import { Timesheet, type Run, type SearchProgress } from "#umix";
import { SIGNALS, newSharedMemory, type GuestJob, type SharedMemory } from "../guest/jobs.ts";
import type { Host, Realm } from "./host.ts";
import { Overrun } from "./overrun.ts";

const WATCH_MILLISECONDS = 30;

/**
 * At most this much time is charged for one interval. An interval is longer when the watchdog's
 * thread was busy compiling, and the guest must not be charged for that.
 */
const LONGEST_INTERVAL_MILLISECONDS = 100;

/**
 * A guest that counts no step for this long is stopped, even if Umix's own code seems to be
 * running. A student's code can hang inside Umix's, as a proxy's trap can while Umix measures the
 * kernel's data.
 */
const LONGEST_STALL_MILLISECONDS = 30_000;

/**
 * The most CPU time for a session, which is all the runs of one file. A session that takes longer
 * ends in a SandboxError and gets no score, because code that keeps to its step limits must never
 * fail for being slow.
 */
const MOST_MINUTES_FOR_A_SESSION = 10;

export interface Stopped {
  cause: "memory-limit" | "cpu-limit";
  /** The index of the job that was running. */
  at: number;
}

export interface CpuLimits {
  forRun: number;
  forSession: number;
}

interface Clocks {
  cpu: number;
  wall: number;
  /**
   * The milliseconds that the student's code has been allowed for the steps that it has counted.
   */
  allowed: number;
}

/** Watches one realm, which is the environment that holds the guest, for one session. */
export class Watchdog {
  readonly #host: Host;
  readonly #realm: Realm;
  readonly #limits: CpuLimits;
  readonly #memory: SharedMemory;
  readonly #timesheet: Timesheet;
  readonly #sessionOverrun = new Overrun();
  /**
   * The timer also runs between batches of jobs, so that a batch shorter than the interval can
   * still be sampled.
   */
  readonly #timer = setInterval(() => {
    const interval = this.#clocksSinceLastRead();
    this.#onInterval?.(interval);
  }, WATCH_MILLISECONDS);
  #onInterval: ((interval: Clocks) => void) | null = null;
  #last: Clocks;
  #cpuInRuns = 0;

  constructor(host: Host, realm: Realm, limits: CpuLimits) {
    this.#host = host;
    this.#realm = realm;
    this.#limits = limits;
    this.#memory = newSharedMemory((bytes) => host.newMemory(bytes));
    this.#timesheet = new Timesheet(this.#memory.timesheet);
    this.#last = this.#readClocks();
  }

  /**
   * Runs one or more of the jobs, in order. If the result is Stopped, the realm cannot be used
   * again.
   */
  async run(jobs: GuestJob[]): Promise<Run[] | Stopped> {
    const { signals } = this.#memory;
    signals.fill(0);
    const running = (): number => Math.min(signals[SIGNALS.jobsDone] ?? 0, jobs.length - 1);
    const cpuBefore = this.#host.cpuMilliseconds();
    try {
      const result = await Promise.race([
        this.#realm.run(jobs, this.#memory),
        this.#watch(running),
      ]);
      if (Array.isArray(result)) return result;
      return { cause: result, at: running() };
    } finally {
      this.#onInterval = null;
      this.#cpuInRuns += this.#host.cpuMilliseconds() - cpuBefore;
    }
  }

  /** Returns how far the guest's search of schedules has come, or null if it has reported none. */
  searchProgress(): SearchProgress | null {
    const { signals } = this.#memory;
    const states = signals[SIGNALS.statesSearched] ?? 0;
    const mostStates = signals[SIGNALS.mostStates] ?? 0;
    return mostStates === 0 ? null : { states, mostStates };
  }

  close(): void {
    clearInterval(this.#timer);
  }

  /** Returns a promise that settles only if the guest has to be stopped. */
  #watch(running: () => number): Promise<Stopped["cause"]> {
    const cpuBefore = this.#host.cpuMilliseconds();
    let watched = { job: 0, overrun: this.#sessionOverrun.withoutOverspend() };
    let lastStepAt = cpuBefore;
    return new Promise((stop, fail) => {
      this.#onInterval = ({ cpu, wall, allowed }) => {
        const now = this.#last.cpu;
        this.#memory.signals[SIGNALS.shouldReport] = 1;
        if (watched.job !== running()) {
          watched = { job: running(), overrun: this.#sessionOverrun.withoutOverspend() };
        }
        if (allowed > 0) lastStepAt = now;

        // CPU time exceeds wall time only when V8's background threads work beside the guest, and
        // the guest is not charged for those.
        const taken = Math.min(cpu, wall, LONGEST_INTERVAL_MILLISECONDS);
        const spent = this.#timesheet.isInStudentCode ? taken : 0;
        watched.overrun.add(spent, allowed);
        this.#sessionOverrun.add(spent, allowed);

        const isOutOfTime =
          watched.overrun.milliseconds > this.#limits.forRun ||
          this.#sessionOverrun.milliseconds > this.#limits.forSession ||
          now - lastStepAt > this.#limits.forRun + LONGEST_STALL_MILLISECONDS;
        if (this.#realm.isOverMemory()) stop("memory-limit");
        else if (isOutOfTime) stop("cpu-limit");
        else if (this.#cpuInRuns + now - cpuBefore > MOST_MINUTES_FOR_A_SESSION * 60_000) {
          fail(new Error(TOO_LONG));
        }
      };
    });
  }

  /** Returns how far each clock has moved since the last call. */
  #clocksSinceLastRead(): Clocks {
    const last = this.#last;
    const now = this.#readClocks();
    this.#last = now;
    return {
      cpu: now.cpu - last.cpu,
      wall: now.wall - last.wall,
      allowed: now.allowed - last.allowed,
    };
  }

  #readClocks(): Clocks {
    return {
      cpu: this.#host.cpuMilliseconds(),
      wall: performance.now(),
      allowed: this.#timesheet.allowedMilliseconds,
    };
  }
}

const TOO_LONG =
  `This file was still within its limits of steps after ${MOST_MINUTES_FOR_A_SESSION} minutes of ` +
  "CPU time, so its runs were given up. A lower limit of steps would give it a verdict.";
