/**
 * Enforces the limits on CPU time and memory, which catch what the step limits miss. The guest,
 * which is the script that runs Umix and the student's code, is on another thread. At intervals the
 * watchdog reads the guest's WatchdogAllowance, which says whether the student's code is running
 * and how much time that code is allowed.
 */
import { WatchdogAllowance, type Run, type SearchProgress } from "#umix";
import { STATUS_SLOTS, newSharedMemory, type GuestJob, type SharedMemory } from "../guest/jobs.ts";
import type { Host, Realm } from "./host.ts";
import { Overrun } from "./overrun.ts";

const WATCH_INTERVAL_MILLISECONDS = 30;

/**
 * At most this much time is charged for one interval. An interval is longer when the watchdog's
 * thread was busy compiling, and the guest must not be charged for that.
 */
const MAX_CHARGED_INTERVAL_MILLISECONDS = 100;

/**
 * A guest that counts no step for this long, plus the run's overrun limit, is stopped even if
 * Umix's own code seems to be running. A student's code can hang while Umix's code is running: for
 * example, a proxy's trap runs while Umix measures the kernel's data.
 */
const MAX_STALL_MILLISECONDS = 30_000;

/**
 * The maximum CPU time for a session, which is all the runs of one file. A session that takes
 * longer ends in a SandboxError and gets no score, because code that keeps to its step limits must
 * never fail for being slow.
 */
const MAX_SESSION_CPU_MINUTES = 10;

export interface Stopped {
  cause: "memory-limit" | "cpu-limit";
  /** The index of the job that was running. */
  jobIndex: number;
}

/**
 * How many milliseconds of CPU time the student's code may use beyond what its counted steps allow,
 * in one run and in the whole session.
 */
export interface OverrunLimits {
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
  readonly #limits: OverrunLimits;
  readonly #memory: SharedMemory;
  readonly #allowance: WatchdogAllowance;
  readonly #sessionOverrun = new Overrun();
  /**
   * The timer also runs between batches of jobs, so that a batch shorter than the interval can
   * still be sampled.
   */
  readonly #timer = setInterval(() => {
    const interval = this.#clocksSinceLastRead();
    this.#onInterval?.(interval);
  }, WATCH_INTERVAL_MILLISECONDS);
  #onInterval: ((interval: Clocks) => void) | null = null;
  #last: Clocks;
  #cpuInRuns = 0;

  constructor(host: Host, realm: Realm, limits: OverrunLimits) {
    this.#host = host;
    this.#realm = realm;
    this.#limits = limits;
    this.#memory = newSharedMemory((bytes) => host.newMemory(bytes));
    this.#allowance = new WatchdogAllowance(this.#memory.allowance);
    this.#last = this.#readClocks();
  }

  /**
   * Runs the jobs in order. It may return after only the first few, with a Run for each job that it
   * ran. If the result is Stopped, the realm cannot be used again.
   */
  async run(jobs: GuestJob[]): Promise<Run[] | Stopped> {
    const { status } = this.#memory;
    status.fill(0);
    const currentJobIndex = (): number =>
      Math.min(status[STATUS_SLOTS.jobsDone] ?? 0, jobs.length - 1);
    const cpuBefore = this.#host.cpuMilliseconds();
    try {
      const result = await Promise.race([
        this.#realm.run(jobs, this.#memory),
        this.#watch(currentJobIndex),
      ]);
      if (Array.isArray(result)) return result;
      return { cause: result, jobIndex: currentJobIndex() };
    } finally {
      this.#onInterval = null;
      this.#cpuInRuns += this.#host.cpuMilliseconds() - cpuBefore;
    }
  }

  /** Returns how far the guest's search of schedules has come, or null if it has reported none. */
  searchProgress(): SearchProgress | null {
    const { status } = this.#memory;
    const states = status[STATUS_SLOTS.statesSearched] ?? 0;
    const maxStates = status[STATUS_SLOTS.maxStates] ?? 0;
    return maxStates === 0 ? null : { states, maxStates: maxStates };
  }

  close(): void {
    clearInterval(this.#timer);
  }

  /** Returns a promise that settles only if the guest has to be stopped. */
  #watch(currentJobIndex: () => number): Promise<Stopped["cause"]> {
    const cpuBefore = this.#host.cpuMilliseconds();
    let watched = { job: 0, overrun: this.#sessionOverrun.withoutOverspend() };
    let lastStepAt = cpuBefore;
    return new Promise((stop, fail) => {
      this.#onInterval = ({ cpu, wall, allowed }) => {
        const now = this.#last.cpu;
        this.#memory.status[STATUS_SLOTS.shouldReturnEarly] = 1;
        if (watched.job !== currentJobIndex()) {
          watched = { job: currentJobIndex(), overrun: this.#sessionOverrun.withoutOverspend() };
        }
        if (allowed > 0) lastStepAt = now;

        // CPU time exceeds wall time only when V8's background threads work beside the guest, and
        // the guest is not charged for those.
        const taken = Math.min(cpu, wall, MAX_CHARGED_INTERVAL_MILLISECONDS);
        const spent = this.#allowance.isInStudentCode ? taken : 0;
        watched.overrun.add(spent, allowed);
        this.#sessionOverrun.add(spent, allowed);

        const isOutOfTime =
          watched.overrun.milliseconds > this.#limits.forRun ||
          this.#sessionOverrun.milliseconds > this.#limits.forSession ||
          now - lastStepAt > this.#limits.forRun + MAX_STALL_MILLISECONDS;
        if (this.#realm.isOverMemory()) stop("memory-limit");
        else if (isOutOfTime) stop("cpu-limit");
        else if (this.#cpuInRuns + now - cpuBefore > MAX_SESSION_CPU_MINUTES * 60_000) {
          fail(new Error(SESSION_TOO_LONG_MESSAGE));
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
      allowed: this.#allowance.allowedMilliseconds,
    };
  }
}

const SESSION_TOO_LONG_MESSAGE =
  `Grading was abandoned after ${MAX_SESSION_CPU_MINUTES} minutes of CPU time, although the file had not exceeded its step limits. ` +
  "Staff can lower the grader's step limits and regrade, so that such runs end sooner and get a score.";
