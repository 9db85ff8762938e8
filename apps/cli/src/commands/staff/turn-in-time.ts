import type { Client } from "#protocol";
import { Failure } from "../../failure.ts";

export const AT_OPTION_HELP = 'when it was turned in: a time, "due" for the deadline, or "now"';

/**
 * Resolves `--at` to the time that is sent to the server. A result of undefined means now. After
 * the deadline `--at` is required, because defaulting to now would penalise students for the
 * staff's delay.
 */
export async function resolveTurnInTime(
  client: Client,
  at: string | undefined,
  dueAt: string | null,
): Promise<string | undefined> {
  if (at === "now") return undefined;
  if (at !== undefined && at !== "due") return at;
  const { now } = (await client.getMe()).server;
  if (dueAt === null || Date.parse(now) <= Date.parse(dueAt)) return undefined;
  if (at === "due") return dueAt;
  throw new Failure(
    "The deadline has passed, so say when this was turned in.",
    'Add "--at due" to record it as on time, "--at now" to record it at the current time, or a time such as --at "2027-01-18 09:30".',
  );
}
