/** What a page may ask of the engine, and what it gets back. All of it is plain data. */
import type { KernelTest, KernelTestResult, Replay } from "#grading";
import type { Kit, Recording } from "#protocol";
import type { OutputPiece, Rejected } from "#student";
import type { Diagnostic, Halt, SourceFile, Violation } from "#umix";

export type { Checked, Rejected } from "#student";

/**
 * The assignment that a job belongs to: the name of its kind, and its kit as the server sends it.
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

export type Read = { ok: true; file: SourceFile } | { ok: false; errors: Diagnostic[] };

export interface RunJob {
  assignment: KindAndKit;
  /** The student's solution, or null to use Umix's built-in one. */
  kernel: SourceFile | null;
  /** What to run: a program's file, a .workload file, or a workload that was typed. */
  program: Replay["program"];
  /** Settings as in `umix run --set`. They override those in the program's comment. */
  settings?: Record<string, string>;
}

export interface Ran {
  status: "ran";
  /** The output that `umix run` would print, in order. A workload has only debug output. */
  output: OutputPiece[];
  halt: Halt;
  /** Whether `halt.file` and `halt.position` are the place of the fault. */
  isHaltAtFault: boolean;
  /**
   * The rules that the run broke, in order. There can be several, because a run goes on past a
   * small mistake or unfairness.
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
type FurtherTests = Omit<
  KernelTest,
  "judge" | "terms" | "kernel" | "programs" | "workloads" | "withPublicTests" | `on${string}`
>;

export interface TestJob extends FurtherTests {
  assignment: KindAndKit;
  kernel: SourceFile;
  /** The student's other files. Programs and .workload files are tests, and the rest is ignored. */
  files: SourceFile[];
  /** Workloads that were typed. */
  workloads?: string[];
  /** If this is false, the kit's public tests and unchanged exercises are left out. */
  withPublicTests?: boolean;
}

export interface Tested extends KernelTestResult {
  /** Pass one of these to `record` to step through a test. The key is the test's name. */
  replays: Record<string, RecordJob>;
  /** Pass this to `record` to step through the shrunk failing test, if there is one. */
  smallestReplay: RecordJob | null;
}

export interface RecordJob extends Omit<Replay, "judge"> {
  assignment: KindAndKit;
  /**
   * The time at which the run fails, in the kind's units, or null if it does not fail. The first
   * window, which is the stretch of the run that is recorded, leads up to that time.
   */
  failsAt: number | null;
  /** Where the recorded stretch begins: at the time `from`, after leaving out `skip` entries. */
  start?: { from: number; skip: number };
}

export type RecordJobResult = { status: "recorded"; recording: Recording } | Rejected;

export type ClangState =
  | { status: "unused" | "ready" }
  /** `totalBytes` is null if the server has not said. */
  | { status: "loading"; bytes: number; totalBytes: number | null }
  | { status: "failed"; message: string };
