/**
 * The messages between the page, the sandboxed iframe (the frame) and the web workers. The engine
 * is the worker that takes the page's jobs, and it uses other workers to compile and to run code. A
 * guest is a worker that runs the student's code.
 */
import type { KernelTestResult } from "#grading";
import type { CompileOptions, Compiled, GuestJob } from "#sandbox/portable";
import type { Run, SearchProgress, SourceFile } from "#umix";
import type {
  CheckJob,
  CheckResult,
  RunJobResult,
  ReadJobResult,
  ReadJob,
  RecordJobResult,
  RecordJob,
} from "./jobs.ts";
import type { Rejected, RunJob, TestJobResult, TestJob } from "./jobs.ts";

export interface Jobs {
  read: { job: ReadJob; result: ReadJobResult };
  check: { job: CheckJob; result: CheckResult };
  run: { job: RunJob; result: RunJobResult | Rejected };
  test: { job: TestJob; result: TestJobResult };
  record: { job: RecordJob; result: RecordJobResult };
}

export type JobRequest = {
  [Type in keyof Jobs]: { type: Type; job: Jobs[Type]["job"] };
}[keyof Jobs];

/** Why a job failed, in words for the student. */
export interface JobFailure {
  message: string;
  hint: string | null;
}

/**
 * Asks the frame to start a worker. `script` is the worker's source text, and `port` is the port on
 * which the worker will exchange messages with the sender.
 */
export interface ToFrame {
  script: string;
  port: MessagePort;
}

/** The engine sends this to the frame for each compiler or guest that it needs. */
export interface WorkerRequest extends ToFrame {
  name: string;
  /**
   * The frame sends the message of each uncaught error in the worker on this port. Any message in
   * the other direction ends the worker.
   */
  control: MessagePort;
}

/** The engine sends a heartbeat at this interval, so that the page can detect a crash. */
export const HEARTBEAT_MILLISECONDS = 1000;

export type ToEngine =
  | { type: "start"; id: number; request: JobRequest }
  | { type: "stop"; id: number }
  /** `clang` is gzipped. */
  | { type: "clang"; clang: Blob }
  | { type: "no-clang"; problem: JobFailure };

export type JobEvent =
  | { type: "progress"; done: number; total: number }
  /** The tests' results, sent as soon as they are known, before the job finishes. */
  | { type: "verdict"; verdict: KernelTestResult };

export type FromEngine =
  | { type: "heartbeat" }
  | { type: "needs-clang" }
  | { type: "event"; id: number; event: JobEvent }
  | { type: "done"; id: number; result: unknown }
  | { type: "failed"; id: number; problem: JobFailure };

export interface ToCompiler {
  file: SourceFile;
  role: { kind: string; isSolution: boolean; isRecorded: boolean };
  options: CompileOptions;
  /** The gzipped clang, or null if the file is TypeScript. */
  clang: Blob | null;
}

export type FromCompiler = { compiled: Compiled } | { error: string };

export interface ToGuest {
  kind: string;
  jobs: GuestJob[];
}

/** A guest sends this at intervals while it runs, and at the end of each run. */
export interface GuestProgress {
  /**
   * The CPU time that the student's code is allowed for the steps that it has taken since the last
   * message.
   */
  allowedNanoseconds: number;
  /** Whether any of Umix's own code has run since the last message. */
  ranUmixCode: boolean;
  /**
   * The progress of the model checker's search of all schedules, or null if the search has not
   * advanced since the last message.
   */
  search: SearchProgress | null;
  run: Run | null;
}

export type FromGuest = GuestProgress | "memory-limit";
