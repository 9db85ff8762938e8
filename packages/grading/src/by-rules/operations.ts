/** Helpers that build, measure and simplify workloads, whatever their operations mean. */

/** Calls `make` once for each number from 0 up to, but not including, `count`. */
export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/**
 * Returns a workload's size for shrinking. `amounts` has the numeric argument of each operation,
 * such as its ticks. Each operation counts 1, plus a small fraction that grows with its amount.
 */
export function workloadSize(amounts: readonly number[]): number {
  return amounts.reduce((size, amount) => size + 1 + Math.log2(1 + Math.abs(amount)) / 64, 0);
}

/** Returns a few smaller values for an operation's numeric argument, the smallest first. */
export function smallerAmounts(amount: number): number[] {
  return amount > 0 ? [...new Set([amount >> 4, amount >> 1, amount - 1])] : [];
}

/** Yields the workload with one operation replaced by each of its simpler forms in turn. */
export function* simplifications<Operation>(
  operations: readonly Operation[],
  simplerFormsOf: (operation: Operation) => Operation[],
): Generator<Operation[]> {
  for (const [index, operation] of operations.entries()) {
    for (const simpler of simplerFormsOf(operation)) yield operations.with(index, simpler);
  }
}
