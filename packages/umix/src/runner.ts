/** A runner compiles and runs files. The sandbox implements this interface, and grading uses it. */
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
  /**
   * The run was not made, because an earlier run of this session was killed for its memory or CPU
   * time.
   */
  | { status: "skipped" };

export interface SessionOptions {
  /** The name of a kind of assignment, such as "scheduler" or "threads". */
  kind: string;
  /** The student's file. If it is null, the runs use Umix's built-in solution. */
  kernel: SourceFile | null;
  /** When false, as in grading, a call of the built-in solution halts the run. */
  allowBuiltin: boolean;
  /** The edition of the C headers to compile with. By default it is recognised from the source. */
  edition?: string;
  limits?: Partial<Limits>;
  /**
   * A limit on the CPU time of all the session's runs together. By default each run has only its
   * own limit.
   */
  totalCpuMilliseconds?: number;
  sourceLimits?: Partial<SourceLimits>;
  /**
   * A runner may call this now and then while a model checker explores every interleaving of a
   * test's processes.
   */
  onSearchProgress?: ((progress: SearchProgress) => void) | undefined;
}

/**
 * One kernel in an isolate (a separate JavaScript heap) of its own. Each run gets fresh static
 * variables. The first run that records each statement for the viewer, or that measures line
 * coverage, compiles the kernel a second time, with a hook at each statement.
 */
export interface Session {
  /** What the compiler found out about the kernel, or null if the session has no kernel. */
  readonly facts: KernelFacts | null;
  /**
   * Returns one outcome for each request, in order. It throws only for a fault in the grader, and
   * never for one in the student's code.
   */
  run(requests: readonly RunRequest[]): Promise<RunOutcome[]>;
}

export type SessionResult<Value> =
  | { status: "done"; value: Value }
  /** The kernel does not compile. */
  | { status: "rejected"; errors: Diagnostic[] };

export interface Runner {
  /**
   * Compiles the kernel, and calls `use` with its session. The session holds one of the sandbox's
   * child processes until `use` settles, so sessions must not be nested.
   */
  withSession<Value>(
    options: SessionOptions,
    use: (session: Session) => Promise<Value>,
  ): Promise<SessionResult<Value>>;
}
