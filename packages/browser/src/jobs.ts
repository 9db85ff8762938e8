/** What a page may ask of the engine, and what it gets back. All of it is plain data. */
import type { KernelTest, KernelTestResult, Replay } from "#grading";
import type { Kit, Recording } from "#protocol";
import type { OutputPiece, Rejected } from "#student";
import type { Diagnostic, Halt, Run, SourceFile } from "#umix";

export type { Checked, Rejected } from "#student";

/** Every job is about one assignment: the name of its kind, and its kit as the server sends it. */
export interface Assignment {
  kind: string;
  kit: Kit;
}

export interface CheckJob {
  assignment: Assignment;
  /** A solution, a program or a .workload file. */
  file: SourceFile;
}

/** A file as any editor may have saved it. */
export interface ReadJob {
  name: string;
  bytes: Uint8Array;
}

export type Read = { ok: true; file: SourceFile } | { ok: false; errors: Diagnostic[] };

export interface RunJob {
  assignment: Assignment;
  /** It is null for what Umix has built in. */
  kernel: SourceFile | null;
  /** The file is a program or a .workload file. */
  program: Replay["program"];
  /** These are as in `umix run --set`, and win over those in the program's comment. */
  settings?: Record<string, string>;
}

export interface Ran {
  status: "ran";
  /** What `umix run` prints of a program, in order. A workload has only debug output. */
  output: OutputPiece[];
  halt: Halt;
  /** Whether `halt.file` and `halt.position` are the place of the fault. */
  isHaltAtFault: boolean;
  violation: Run["violation"];
  /** What a search of every schedule has shown, if it found no broken rule. */
  searchSummary: string | null;
  /** These are whole sentences about the run or its workload. */
  warnings: string[];
  /** Pass this to `record` to step through the run. */
  replay: RecordJob;
}

type FurtherTests = Omit<
  KernelTest,
  "judge" | "terms" | "kernel" | "programs" | "workloads" | "withPublicTests" | `on${string}`
>;

export interface TestJob extends FurtherTests {
  assignment: Assignment;
  kernel: SourceFile;
  /** The student's other files. Programs and .workload files are tests, and the rest is ignored. */
  files: SourceFile[];
  /** Workloads that were typed. */
  workloads?: string[];
  /** With false, the kit's public tests and unchanged exercises are left out. */
  withPublicTests?: boolean;
}

export interface Tested extends KernelTestResult {
  /** Pass one of these to `record` to step through a test. The key is the test's name. */
  replays: Record<string, RecordJob>;
  smallestReplay: RecordJob | null;
}

export interface RecordJob extends Omit<Replay, "judge"> {
  assignment: Assignment;
  /** When the run fails, or null if it does not. The first window leads up to that moment. */
  failsAt: number | null;
  /** Where the window begins, as the viewer's `onWindow` gives it. */
  start?: { from: number; skip: number };
}

export type Recorded = { status: "recorded"; recording: Recording } | Rejected;

export type ClangState =
  | { status: "unused" | "ready" }
  /** `totalBytes` is null if the server has not said. */
  | { status: "loading"; bytes: number; totalBytes: number | null }
  | { status: "failed"; message: string };
