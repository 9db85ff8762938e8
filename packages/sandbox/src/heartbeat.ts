import type { SearchProgress } from "#umix";

/**
 * A sandbox process sends this while it works on a request, so that its parent can tell a slow
 * process from a frozen one.
 */
export interface Heartbeat {
  status: "working";
  /** The progress of the model checker's search of schedules, or null if it is not searching. */
  search: SearchProgress | null;
}

/**
 * Returns the heartbeat, or null if the message is something else. The sender has run a student's
 * code, so only integers are accepted as its progress. The check is written without zod, so that
 * the command-line tools can start faster by not loading zod until the first response arrives.
 */
export function parseHeartbeat(message: unknown): Heartbeat | null {
  const { status, search } = (message ?? {}) as Partial<Heartbeat>;
  if (status !== "working") return null;
  const isProgress = Number.isInteger(search?.states) && Number.isInteger(search?.maxStates);
  return { status, search: search && isProgress ? search : null };
}
