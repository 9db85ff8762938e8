/**
 * Decides whether an upload repeats an earlier one, and whether a student has turned in too often.
 */
import type { EarlierUpload, TurnInContext } from "#store";
import { Refusal } from "../refusal.ts";

export const MINUTE_MS = 60_000;

interface Attempt {
  fileName: string;
  sha256: string;
  receivedAt: string;
  idempotencyKey: string | null;
  /**
   * True if staff chose the time of arrival. They may be sending a file again in order to give it
   * an earlier time, so such an upload is a repeat only if its time is the same too.
   */
  isBackdated: boolean;
}

/**
 * Returns the earlier upload that this one repeats. Without an Idempotency-Key, that is the
 * student's last upload if it has the same file and came within a minute, as after a double click.
 */
export function findRepeated(attempt: Attempt, context: TurnInContext): EarlierUpload | null {
  const { latest, withSameKey } = context;
  if (attempt.idempotencyKey !== null) {
    if (withSameKey === null || withSameKey.sha256 === attempt.sha256) return withSameKey;
    const message = "This Idempotency-Key was used for a different file. Use a new key.";
    throw new Refusal("conflict", message);
  }
  if (latest === null || latest.withdrawal !== null) return null;
  if (latest.sha256 !== attempt.sha256 || latest.fileName !== attempt.fileName) return null;
  const gap = Math.abs(Date.parse(attempt.receivedAt) - Date.parse(latest.receivedAt));
  return gap <= (attempt.isBackdated ? 0 : MINUTE_MS) ? latest : null;
}

/**
 * Enforces the maximum number of turn-ins per minute. It counts stored turn-ins, so that all
 * servers agree and a refused upload does not count.
 */
export function checkRateLimit(
  { recentTimes }: TurnInContext,
  receivedAt: string,
  maxPerMinute: number,
): void {
  const oldestCountedTime = recentTimes.at(-maxPerMinute);
  if (oldestCountedTime === undefined) return;
  const wait = Math.ceil(
    (Date.parse(oldestCountedTime) + MINUTE_MS - Date.parse(receivedAt)) / 1000,
  );
  const message = `The limit is ${maxPerMinute} turn-ins a minute. Try again in ${wait} s.`;
  throw new Refusal("rate-limited", message, { retryAfterSeconds: wait });
}
