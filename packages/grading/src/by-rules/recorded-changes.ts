import type { Entry, RecordedChange } from "#protocol";

/**
 * Returns what a statement wrote, apart from writes directly to the local variables of the calls
 * that are running.
 */
export function lastingChangesOf({ changes, stack }: Entry): RecordedChange[] {
  return changes.filter(({ table }) => !stack.some(({ locals }) => locals === table));
}
