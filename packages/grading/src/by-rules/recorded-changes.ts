import type { Entry, RecordedChange } from "#protocol";

/**
 * Returns the writes that a recorded statement made, except assignments to the local variables of
 * the functions on its call stack. A write to an element or field of a local variable is kept.
 */
export function nonLocalWritesOf({ changes, stack }: Entry): RecordedChange[] {
  return changes.filter(({ table }) => !stack.some(({ locals }) => locals === table));
}
