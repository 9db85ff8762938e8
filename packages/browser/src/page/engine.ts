import type { KernelTestResult } from "#grading";
import { EngineError } from "../engine-error.ts";
import type {
  CheckResult,
  CheckJob,
  ClangState,
  RunJobResult,
  ReadJobResult,
  ReadJob,
  RecordJobResult,
} from "../jobs.ts";
import type { RecordJob, Rejected, RunJob, TestJobResult, TestJob } from "../jobs.ts";
import { HEARTBEAT_MILLISECONDS } from "../messages.ts";
import type { FromEngine, JobRequest, Jobs, ToEngine } from "../messages.ts";
import { downloadClang } from "./download-clang.ts";
import { openFrame, type EngineFrame } from "./frame.ts";

export interface JobOptions {
  /** Aborting it stops the job, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /**
   * Reports progress. `done` and `total` count tests in a test job, and states in a search of all
   * schedules.
   */
  onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface TestOptions extends JobOptions {
  /**
   * Called with the partial result: once before a failure is explained, and again before the search
   * for the failure's cause.
   */
  onVerdict?: ((verdict: KernelTestResult) => void) | undefined;
}

interface Pending extends TestOptions {
  resolve(result: unknown): void;
  reject(reason: unknown): void;
}

/**
 * The engine is assumed to have crashed after this many missed heartbeats. The misses are counted
 * in ticks of a timer, and not in elapsed time, so that a computer's sleep does not look like a
 * crash.
 */
const MAX_MISSED_HEARTBEATS = 15;

/**
 * The page's interface to the engine, which compiles, runs and judges a student's files in a
 * sandboxed frame. It downloads nothing until the first job. Several jobs may run at once.
 */
export class BrowserEngine {
  readonly #base: URL;
  readonly #pending = new Map<number, Pending>();
  readonly #listeners = new Set<() => void>();
  #frame: Promise<EngineFrame> | null = null;
  #heartbeatTimer: ReturnType<typeof setInterval> | undefined;
  #missedHeartbeats = 0;
  #lastId = 0;
  #clang: ClangState = { status: "unused" };

  /** `base` is the folder that has the engine's files. */
  constructor(base: URL) {
    this.#base = base;
  }

  /** Decodes an uploaded file's bytes into source text. */
  read(job: ReadJob): Promise<ReadJobResult> {
    return this.#perform({ type: "read", job }, {});
  }

  check(job: CheckJob, options: JobOptions = {}): Promise<CheckResult> {
    return this.#perform({ type: "check", job }, options);
  }

  run(job: RunJob, options: JobOptions = {}): Promise<RunJobResult | Rejected> {
    return this.#perform({ type: "run", job }, options);
  }

  test(job: TestJob, options: TestOptions = {}): Promise<TestJobResult> {
    return this.#perform({ type: "test", job }, options);
  }

  record(job: RecordJob, options: JobOptions = {}): Promise<RecordJobResult> {
    return this.#perform({ type: "record", job }, options);
  }

  readonly getClangState = (): ClangState => this.#clang;

  /** Calls the listener when clang's state changes. Returns a function that stops doing so. */
  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /**
   * Stops the engine, and rejects the jobs that are under way. A later job starts the engine again.
   */
  close(): void {
    this.#end(new EngineError("The run was stopped."));
  }

  #perform<Request extends JobRequest>(
    request: Request,
    options: TestOptions,
  ): Promise<Jobs[Request["type"]]["result"]> {
    const { signal } = options;
    const id = ++this.#lastId;
    const stop = (): void => {
      this.#pending.get(id)?.reject(signal?.reason);
      this.#send({ type: "stop", id });
    };
    return new Promise<Jobs[Request["type"]]["result"]>((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener("abort", stop);
      this.#pending.set(id, { ...options, resolve, reject });
      this.#frame ??= this.#open();
      this.#send({ type: "start", id, request });
    }).finally(() => {
      this.#pending.delete(id);
      signal?.removeEventListener("abort", stop);
    });
  }

  #open(): Promise<EngineFrame> {
    const opening = openFrame(this.#base);
    opening.then(
      ({ port }) => this.#frame === opening && this.#listenTo(port),
      (error: unknown) => this.#frame === opening && this.#end(error),
    );
    return opening;
  }

  #listenTo(port: MessagePort): void {
    port.onmessage = ({ data }: MessageEvent<FromEngine>) => this.#receive(data);
    this.#missedHeartbeats = 0;
    this.#heartbeatTimer = setInterval(() => {
      if (++this.#missedHeartbeats <= MAX_MISSED_HEARTBEATS) return;
      const hint = "Look for a loop that keeps adding to an array, a map or a string.";
      this.#end(
        new EngineError(
          "The browser stopped the run, probably because it used too much memory.",
          hint,
        ),
      );
    }, HEARTBEAT_MILLISECONDS);
  }

  /**
   * Calls `use` once the frame is open. A failure to open is ignored here, because `#open` reports
   * it.
   */
  #withFrame(use: (frame: EngineFrame) => void): void {
    this.#frame?.then(use, () => undefined);
  }

  #send(message: ToEngine): void {
    this.#withFrame(({ port }) => port.postMessage(message));
  }

  #receive(message: FromEngine): void {
    this.#missedHeartbeats = 0;
    if (message.type === "heartbeat") return;
    if (message.type === "needs-clang") return void this.#supplyClang();
    const job = this.#pending.get(message.id);
    if (message.type === "done") job?.resolve(message.result);
    else if (message.type === "failed")
      job?.reject(new EngineError(message.problem.message, message.problem.hint));
    else if (message.event.type === "verdict") job?.onVerdict?.(message.event.verdict);
    else job?.onProgress?.(message.event.done, message.event.total);
  }

  async #supplyClang(): Promise<void> {
    const onProgress = (bytes: number, totalBytes: number | null): void =>
      this.#setClang({ status: "loading", bytes, totalBytes });
    onProgress(0, null);
    try {
      this.#send({ type: "clang", clang: await downloadClang(this.#base, onProgress) });
      this.#setClang({ status: "ready" });
    } catch (error) {
      const { message, hint } = error as EngineError;
      this.#send({ type: "no-clang", problem: { message, hint } });
      this.#setClang({ status: "failed", message });
    }
  }

  #setClang(state: ClangState): void {
    this.#clang = state;
    for (const listener of this.#listeners) listener();
  }

  #end(reason: unknown): void {
    clearInterval(this.#heartbeatTimer);
    this.#withFrame((frame) => frame.close());
    this.#frame = null;
    for (const job of this.#pending.values()) job.reject(reason);
  }
}
