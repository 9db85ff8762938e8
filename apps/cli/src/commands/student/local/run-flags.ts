import type { RecordingOptions } from "../trace/show-recording.ts";
import type { LimitOverrides } from "./limit-option.ts";

/** The flags of `umix run`. */
export interface RunFlags extends RecordingOptions {
  kernel?: string;
  grader?: string;
  workload?: string;
  set?: string[];
  limit?: LimitOverrides;
}
