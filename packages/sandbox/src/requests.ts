/**
 * The requests that the parent process sends to a sandbox process. The replies are in replies.ts.
 */
import type { Limits, RunRequest, SourceFile, SourceLimits } from "#umix";

/** The options for opening a session. A session executes all the runs of one student's file. */
export interface OpenSessionOptions {
  /** The kind of assignment, such as "scheduler". */
  kind: string;
  kernel: SourceFile | null;
  /** Whether the student's code may call Umix's built-in solution. */
  allowBuiltin: boolean;
  /** The version of the C headers to compile with. If undefined, it is detected from the source. */
  edition: string | undefined;
  limits: Limits;
  totalCpuMilliseconds: number;
  sourceLimits: SourceLimits;
}

export type SandboxRequest =
  | ({ type: "open" } & OpenSessionOptions)
  | { type: "run"; requests: readonly RunRequest[] }
  /** A "close" request has no reply. */
  | { type: "close" };
