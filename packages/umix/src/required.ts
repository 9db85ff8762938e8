/**
 * Returns `value`, which our own code guarantees to exist. If it does not, this throws, so that a
 * bug of ours ends the grading as an error and never changes a score.
 */
export function required<Value>(value: Value | null | undefined, description: string): Value {
  if (value === undefined || value === null) throw new Error(`Missing: ${description}.`);
  return value;
}
