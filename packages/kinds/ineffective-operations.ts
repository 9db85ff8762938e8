/**
 * Finds an ineffective operation, which is an action in a test's workload that would have no
 * effect. Each kind of assignment supplies its own check.
 */
import type { IneffectiveOperation } from "#grading";

/**
 * Calls `whyDead` on each operation in order, and stops at the first for which it returns a reason.
 * `whyDead` may keep state, to follow the run as it would go.
 */
export function firstIneffectiveOperation<Operation>(
  operations: readonly Operation[],
  whyDead: (operation: Operation) => string | null,
): IneffectiveOperation | null {
  for (const [index, operation] of operations.entries()) {
    const reason = whyDead(operation);
    if (reason !== null) return { index, reason };
  }
  return null;
}
