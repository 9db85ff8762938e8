/**
 * Estimates a run's cost in execution steps (function calls and loop iterations). The estimate
 * limits the work that is spent on minimising a failing test, and on finding the line that causes a
 * failure.
 */
import type { Usage } from "#umix";

/** Umix's own work for one call of an entry point takes about as long as this many steps. */
const OVERHEAD_STEPS_PER_CALL = 10;

/**
 * Returns the steps taken in the student's entry points, plus an estimate of Umix's own work for
 * each call. The steps of module-level code are left out.
 */
export function estimatedCallSteps({ steps, calls }: Usage): number {
  return steps + calls * OVERHEAD_STEPS_PER_CALL;
}
