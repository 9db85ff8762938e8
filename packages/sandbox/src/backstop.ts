import { EVENT, TraceRecorder, type RunOutcome, type RunRequest } from "#umix";
import type { Backstop } from "./replies.ts";
import type { Opening } from "./requests.ts";

/**
 * Returns the outcome of a run that the watchdog stopped at a backstop, which is the limit on CPU
 * time or on memory. The real trace is lost, so this one holds only the output, if that was saved.
 */
export function stoppedRun(
  backstop: Backstop,
  { program }: RunRequest,
  opening: Opening,
): RunOutcome {
  const { cause, side, position, output } = backstop;
  const { memoryMiB, cpuMilliseconds } = opening.limits;
  const total = opening.totalCpuMilliseconds;
  const inAll = total === Infinity ? "" : `, or ${total / 1000} s for all`;
  const message =
    cause === "memory-limit"
      ? `Memory limit reached: ${memoryMiB} MiB`
      : `CPU time limit reached: ${cpuMilliseconds / 1000} s for a run${inAll}`;
  const files = { kernel: opening.kernel, program: program.kind === "file" ? program.file : null };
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
