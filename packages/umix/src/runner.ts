/** Something that compiles and runs files: what the sandbox offers and grading is handed. */
import type { Diagnostic, KernelFacts, SourceFile } from "./compilation.ts";
import type { Limits, SourceLimits } from "./limits.ts";
import type { Run, RunOptions, Script, SearchProgress } from "./run.ts";

export type Program = { kind: "file"; file: SourceFile } | { kind: "script"; script: Script };

export interface RunRequest extends RunOptions {
  program: Program;
}

export type RunOutcome =
  | ({ status: "ran" } & Run)
  /** The program does not compile. */
  | { status: "rejected"; errors: Diagnostic[] }
  /** An earlier run of this session met the backstop for memory or CPU time. */
  | { status: "skipped" };

export interface SessionOptions {
  /** The name of a kind of assignment. */
  kind: string;
  /** The student's file. Null for Umix's built-in solution alone. */
  kernel: SourceFile | null;
  /** When false, as in grading, a call of the built-in solution halts the run. */
  allowBuiltin: boolean;
  /** For C. Recognised from the source when absent. */
  edition?: string;
  limits?: Partial<Limits>;
  /** The backstop for all runs together. Without it, there is only each run's own. */
  totalCpuMilliseconds?: number;
  sourceLimits?: Partial<SourceLimits>;
  /** A runner may call this now and then during a long search of every schedule. */
  onSearchProgress?: ((progress: SearchProgress) => void) | undefined;
}

/**
 * One kernel in an isolate of its own. Each run gets fresh statics. The first run that is recorded,
 * or that notes lines, compiles the kernel a second time, with a hook at each statement.
 */
export interface Session {
  /** Null without a kernel. */
  readonly facts: KernelFacts | null;
  /** One outcome for each request, in order. Throws only for a fault of ours. */
  run(requests: readonly RunRequest[]): Promise<RunOutcome[]>;
}

export type SessionResult<Value> =
  | { status: "done"; value: Value }
  /** The kernel does not compile. */
  | { status: "rejected"; errors: Diagnostic[] };

export interface Runner {
  /** Holds one process of the pool until `use` settles, so sessions must not be nested. */
  withSession<Value>(
    options: SessionOptions,
    use: (session: Session) => Promise<Value>,
  ): Promise<SessionResult<Value>>;
}
