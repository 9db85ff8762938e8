import type { Entry, RecordedChange } from "#protocol";

/**
 * Returns the writes that a recorded statement made, apart from those directly to local variables
 * of the functions on its call stack.
 */
export function nonLocalWritesOf({ changes, stack }: Entry): RecordedChange[] {
  return changes.filter(({ table }) => !stack.some(({ locals }) => locals === table));
}
