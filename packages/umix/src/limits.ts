/** What one run may use. All but the last two are counted, and so the same on every machine. */
export interface Limits {
  /** For one call of the kernel, such as a switch. A step is a call or a turn of a loop. */
  stepsPerSwitch: number;
  /** For the kernel's module-level code. */
  stepsAtLoad: number;
  /** For the program. The kernel's steps count only against the two limits above. */
  stepsPerRun: number;
  callDepth: number;
  traceEvents: number;
  outputBytes: number;
  memoryMiB: number;
  /** The backstop for a slow built-in, which takes no counted steps. See timesheet.ts. */
  cpuMilliseconds: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  stepsPerSwitch: 20_000,
  stepsAtLoad: 5_000_000,
  stepsPerRun: 50_000_000,
  callDepth: 12_000,
  traceEvents: 2_000_000,
  outputBytes: 1024 * 1024,
  memoryMiB: 64,
  cpuMilliseconds: 3000,
};

export function withMostSteps(limits: Readonly<Limits>, mostSteps: number = Infinity): Limits {
  return {
    ...limits,
    stepsPerSwitch: Math.min(limits.stepsPerSwitch, mostSteps),
    stepsAtLoad: Math.min(limits.stepsAtLoad, mostSteps),
    stepsPerRun: Math.min(limits.stepsPerRun, mostSteps),
  };
}

/** What a kernel or a program may be, before it runs. */
export interface SourceLimits {
  bytes: number;
  nesting: number;
  /** How many errors in a file of C are reported, if more than the usual few are wanted. */
  errors?: number;
}

export const DEFAULT_SOURCE_LIMITS: Readonly<SourceLimits> = { bytes: 256 * 1024, nesting: 200 };
