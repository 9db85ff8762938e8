/**
 * The types of the jobs that a page can send to the engine, and of their results. All of them are
 * plain data. The engine is the Web Worker that compiles, runs and tests a student's files.
 */
import type { TestKernelOptions, KernelTestResult, RecordingInputs } from "#grading";
import type { Kit, Recording } from "#protocol";
import type { OutputPiece, Rejected } from "#student";
import type { Diagnostic, Halt, SourceFile, Violation } from "#umix";

export type { CheckResult, Rejected } from "#student";

/**
 * The assignment that a job belongs to. `kind` is its type, such as "scheduler", and `kit` is its
 * starter files and public rules, as the server sends them.
 */
export interface KindAndKit {
  kind: string;
  kit: Kit;
}

export interface CheckJob {
  assignment: KindAndKit;
  /** A solution, a program or a .workload file. */
  file: SourceFile;
}

/** Asks for an uploaded file to be decoded, whatever its encoding and line ends. */
export interface ReadJob {
  name: string;
  bytes: Uint8Array;
}

export type ReadJobResult = { ok: true; file: SourceFile } | { ok: false; errors: Diagnostic[] };

export interface RunJob {
  assignment: KindAndKit;
  /** The student's solution, or null to use Umix's built-in one. */
  kernel: SourceFile | null;
  /** What to run: a program's file, a .workload file, or a workload that was typed. */
  program: RecordingInputs["program"];
  /**
   * Settings as in `umix run --set`. They override any that a comment in the program's source
   * gives.
   */
  settings?: Record<string, string>;
}

export interface RunJobResult {
  status: "ran";
  /** The output that `umix run` would print, in order. A workload has only debug output. */
  output: OutputPiece[];
  halt: Halt;
  /**
   * Whether the halt's position is the line that caused it, and not merely where the run stopped.
   */
  isHaltLineToBlame: boolean;
  /**
   * The rules that the run broke, in order. There can be several, because a run continues after a
   * minor violation, such as unfair scheduling.
   */
  violations: Violation[];
  /** What a search of every schedule has shown, if it found no broken rule. */
  searchSummary: string | null;
  /** Warnings about the run or its workload, each a whole sentence. */
  warnings: string[];
  /** Pass this to `record` to step through the run. */
  replay: RecordJob;
}

/** The options of `umix test` that a job passes on unchanged, such as the seed of random tests. */
type PassThroughTestOptions = Omit<
  TestKernelOptions,
  "judge" | "terms" | "kernel" | "programs" | "workloads" | "withPublicTests" | `on${string}`
>;

export interface TestJob extends PassThroughTestOptions {
  assignment: KindAndKit;
  kernel: SourceFile;
  /** The student's other files. Programs and .workload files are tests, and the rest is ignored. */
  files: SourceFile[];
  /** The workloads that the student typed into the page, rather than into a .workload file. */
  workloads?: string[];
  /** If this is false, the kit's public tests and unchanged exercises are left out. */
  withPublicTests?: boolean;
}

export interface TestJobResult extends KernelTestResult {
  /** Pass one of these to `record` to step through a test. The key is the test's name. */
  replays: Record<string, RecordJob>;
  /** Pass this to `record` to step through the shrunk failing test, if there is one. */
  smallestReplay: RecordJob | null;
}

export interface RecordJob extends Omit<RecordingInputs, "judge"> {
  assignment: KindAndKit;
  /**
   * The time at which the run fails, in the assignment's unit (such as ticks), or null if it does
   * not fail. Only an interval of the run is recorded. By default it leads up to this time.
   */
  failsAt: number | null;
  /** Where the recorded interval begins: at the time `from`, after leaving out `skip` entries. */
  start?: { from: number; skip: number };
}

export type RecordJobResult = { status: "recorded"; recording: Recording } | Rejected;

export type ClangState =
  | { status: "unused" | "ready" }
  /** `totalBytes` is null if the server did not send the size of the download. */
  | { status: "loading"; bytes: number; totalBytes: number | null }
  | { status: "failed"; message: string };
