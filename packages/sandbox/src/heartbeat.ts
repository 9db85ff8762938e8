import type { SearchProgress } from "#umix";

/** A process sends this while it works on a request, so that being slow is not taken for freezing. */
export interface Heartbeat {
  status: "working";
  search: SearchProgress | null;
}

/**
 * Returns null for any other message. The process has run a student's code, so only numbers are taken
 * from it. This needs no zod, which a command loads only once it has an answer to check.
 */
export function heartbeatIn(message: unknown): Heartbeat | null {
  const { status, search } = (message ?? {}) as Partial<Heartbeat>;
  if (status !== "working") return null;
  const isProgress = Number.isInteger(search?.states) && Number.isInteger(search?.mostStates);
  return { status, search: search && isProgress ? search : null };
}
