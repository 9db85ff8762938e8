import type { Entry, RecordedChange } from "#protocol";

/** Returns what a statement wrote, apart from the plain locals of the calls that are running. */
export function lastingChangesOf({ changes, stack }: Entry): RecordedChange[] {
  return changes.filter(({ table }) => !stack.some(({ locals }) => locals === table));
}
