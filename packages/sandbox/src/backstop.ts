import { EVENT, TraceRecorder, type RunOutcome, type RunRequest } from "#umix";
import type { KilledReply } from "./replies.ts";
import type { OpenSessionOptions } from "./requests.ts";

/**
 * Returns the outcome of a run that the watchdog killed at the limit on CPU time or on memory. The
 * real trace is lost, so the outcome's trace holds only the run's output, if any was saved.
 */
export function outcomeOfKilledRun(
  killed: KilledReply,
  { program }: RunRequest,
  options: OpenSessionOptions,
): RunOutcome {
  const { cause, side, position, output } = killed;
  const { memoryMiB, cpuMilliseconds } = options.limits;
  const total = options.totalCpuMilliseconds;
  const totalLimit =
    total === Infinity ? "" : `, or ${total / 1000} s for all runs of this file together`;
  const message =
    cause === "memory-limit"
      ? `Memory limit reached: ${memoryMiB} MiB`
      : `CPU time limit reached: ${cpuMilliseconds / 1000} s for a run${totalLimit}`;
  const files = { kernel: options.kernel, program: program.kind === "file" ? program.file : null };
  const trace = new TraceRecorder();
  if (output !== "") trace.recordText(EVENT.print, 1, output);
  return {
    status: "ran",
    trace: trace.finish(),
    halt: { cause, message, side, file: side && (files[side]?.name ?? null), position },
    violation: null,
    lapses: [],
    usage: {
      calls: 0,
      costs: {},
      remarks: [],
      steps: 0,
      loadSteps: 0,
      stateChanged: false,
      busiestPosition: null,
      libraryCalls: [],
      staticSamples: [],
    },
    kernelEvents: [],
    debugOutput: [],
  };
}
