/** What the parent asks of a sandbox process. replies.ts has the answers. */
import type { Edition, Limits, RunRequest, SourceFile, SourceLimits } from "#umix";

export interface Opening {
  kernel: SourceFile | null;
  allowBuiltinSwitch: boolean;
  edition: Edition | undefined;
  limits: Limits;
  totalCpuMilliseconds: number;
  sourceLimits: SourceLimits;
}

export type Request =
  | ({ type: "open" } & Opening)
  | { type: "run"; requests: readonly RunRequest[] }
  /** Has no answer. */
  | { type: "close" };
