/**
 * The limits of one run. Memory and CPU time are measured. The others are counted, and so are
 * reached at the same point on every machine.
 */
export interface Limits {
  /**
   * The maximum number of steps in one call of the kernel, whether or not that call is a context
   * switch. A step is a call or one iteration of a loop.
   */
  stepsPerSwitch: number;
  /**
   * The maximum number of steps in the kernel's module-level code, or in a set-up entry point such
   * as InitSched.
   */
  stepsAtLoad: number;
  /**
   * The maximum number of steps that the program may take. The kernel's steps count only against
   * the two limits above.
   */
  stepsPerRun: number;
  callDepth: number;
  traceEvents: number;
  outputBytes: number;
  memoryMiB: number;
  /**
   * The maximum CPU time in the language's built-in functions, whose work is not counted in steps.
   * See watchdog-allowance.ts.
   */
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

/** Returns `limits` with each limit on steps lowered to at most `maxSteps`. */
export function withStepLimitsCapped(
  limits: Readonly<Limits>,
  maxSteps: number = Infinity,
): Limits {
  return {
    ...limits,
    stepsPerSwitch: Math.min(limits.stepsPerSwitch, maxSteps),
    stepsAtLoad: Math.min(limits.stepsAtLoad, maxSteps),
    stepsPerRun: Math.min(limits.stepsPerRun, maxSteps),
  };
}

/** The limits on the source text of a kernel or a program. */
export interface SourceLimits {
  bytes: number;
  /** The maximum depth of nesting in the source, such as of brackets or statements. */
  nesting: number;
  /** The maximum number of errors to report for a C file. By default only a few are reported. */
  errors?: number;
}

export const DEFAULT_SOURCE_LIMITS: Readonly<SourceLimits> = { bytes: 256 * 1024, nesting: 200 };
