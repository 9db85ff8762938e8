/** What the parent asks of a sandbox process. replies.ts has the answers. */
import type { Limits, RunRequest, SourceFile, SourceLimits } from "#umix";

/** What a sandbox process needs to open a session, which makes all the runs of one student's file. */
export interface Opening {
  kind: string;
  kernel: SourceFile | null;
  allowBuiltin: boolean;
  edition: string | undefined;
  limits: Limits;
  totalCpuMilliseconds: number;
  sourceLimits: SourceLimits;
}

export type SandboxRequest =
  | ({ type: "open" } & Opening)
  | { type: "run"; requests: readonly RunRequest[] }
  /** A "close" request is not answered. */
  | { type: "close" };
