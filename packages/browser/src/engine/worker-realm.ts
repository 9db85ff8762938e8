/** Runs the guest, which is Umix with the student's code, in a Web Worker. */
import { STATUS_SLOTS, type GuestJob, type Realm, type SharedMemory } from "#sandbox/portable";
import { WatchdogAllowance, type Run } from "#umix";
import type { FromGuest, ToGuest } from "../messages.ts";
import { WorkerHandle } from "./worker-handle.ts";

type GuestWorker = WorkerHandle<ToGuest, FromGuest>;

/**
 * A guest sends progress reports while it runs. If it is silent for this long, it is presumed to be
 * stuck in a built-in JavaScript function that the student's code called, and the time counts
 * against the student's limit.
 */
const PROGRESS_TIMEOUT_MILLISECONDS = 250;

/**
 * Each keystroke in the editor aborts the running test. If the guest finishes its runs within this
 * time afterwards, its worker is reused, which is faster than starting a new one.
 */
const REUSE_WAIT_MILLISECONDS = 500;

/**
 * One worker for each kind of assignment is kept for the next session, because the browser has
 * already optimised Umix's code in it. All the code that a page runs is one person's, so its
 * sessions need not be isolated from each other as a server's are.
 */
const idleWorkers = new Map<string, GuestWorker>();

/**
 * A guest in a worker. Its progress reports are copied into the allowance, which is the memory from
 * which the CPU watchdog learns how much time the student's code is allowed.
 */
export class WorkerRealm implements Realm {
  readonly #kind: string;
  readonly #worker: GuestWorker;
  #silenceTimer: ReturnType<typeof setTimeout> | undefined;
  #lastBatchSettled: Promise<unknown> = Promise.resolve();
  /** Whether the worker has been sent jobs that it has not finished. */
  hasUnfinishedRun = false;

  constructor(kind: string) {
    this.#kind = kind;
    this.#worker = idleWorkers.get(kind) ?? new WorkerHandle("guest");
    idleWorkers.delete(kind);
  }

  run(jobs: GuestJob[], memory: SharedMemory): Promise<Run[] | "memory-limit"> {
    const allowance = new WatchdogAllowance(memory.allowance);
    const runs: Run[] = [];
    this.hasUnfinishedRun = true;
    this.#restartSilenceTimer(allowance, false);
    const result = new Promise<Run[] | "memory-limit">((resolve, reject) => {
      const onReport = (data: FromGuest): void => {
        if (data === "memory-limit") return resolve(data);
        allowance.allow(data.allowedNanoseconds);
        this.#restartSilenceTimer(allowance, !data.ranUmixCode);
        if (data.search !== null) {
          memory.status[STATUS_SLOTS.statesSearched] = data.search.states;
          memory.status[STATUS_SLOTS.maxStates] = data.search.maxStates;
        }
        if (data.run !== null) runs.push(data.run);
        memory.status[STATUS_SLOTS.jobsDone] = runs.length;
        if (runs.length < jobs.length) return;
        clearTimeout(this.#silenceTimer);
        this.hasUnfinishedRun = false;
        resolve(runs);
      };
      const onError = (message: string): void => {
        // Firefox throws when memory runs out.
        if (/out of memory/i.test(message)) resolve("memory-limit");
        else reject(new Error(message));
      };
      // A crash log is shared memory in which the guest records its source position, to be read if
      // the guest is killed. A worker here shares no memory, so the jobs are sent without one.
      const withoutCrashLogs = jobs.map((job) => ({ ...job, crashLogMemory: undefined }));
      this.#worker.send({ kind: this.#kind, jobs: withoutCrashLogs }, onReport, onError);
    });
    this.#lastBatchSettled = result.catch(() => undefined);
    return result;
  }

  /**
   * Always false, because a browser does not tell how much memory a worker uses. The guest
   * estimates that itself, in guest-worker.ts.
   */
  isOverMemory(): boolean {
    return false;
  }

  dispose(): void {
    if (!this.hasUnfinishedRun) return this.#release();
    const timeout = new Promise((resolve) => setTimeout(resolve, REUSE_WAIT_MILLISECONDS));
    void Promise.race([this.#lastBatchSettled, timeout]).then(() => this.#release());
  }

  #release(): void {
    clearTimeout(this.#silenceTimer);
    if (this.hasUnfinishedRun || idleWorkers.has(this.#kind)) this.#worker.terminate();
    else idleWorkers.set(this.#kind, this.#worker);
  }

  #restartSilenceTimer(allowance: WatchdogAllowance, isInStudentsCode: boolean): void {
    allowance.setInStudentCode(isInStudentsCode);
    clearTimeout(this.#silenceTimer);
    this.#silenceTimer = setTimeout(
      () => allowance.setInStudentCode(true),
      PROGRESS_TIMEOUT_MILLISECONDS,
    );
  }
}
