/** Something that compiles and runs files: what the sandbox offers and grading is handed. */
import type { Diagnostic, Edition, KernelFacts, SourceFile } from "./compilation.ts";
import type { Limits, SourceLimits } from "./limits.ts";
import type { Run, RunOptions } from "./run.ts";
import type { Script } from "./script.ts";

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
  /** Null for the built-in switch alone. */
  kernel: SourceFile | null;
  /** When false, as in grading, a call of SwitchContext halts the run. */
  allowBuiltinSwitch: boolean;
  /** For C. Recognised from the source when absent. */
  edition?: Edition;
  limits?: Partial<Limits>;
  /** The backstop for all runs together. Without it, there is only each run's own. */
  totalCpuMilliseconds?: number;
  sourceLimits?: Partial<SourceLimits>;
}

/** One kernel in an isolate of its own. Each run gets fresh statics. */
export interface Session {
  /** Null for the built-in switch. */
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
