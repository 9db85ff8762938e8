import type { Adjustments, Extension, Policy } from "#protocol";
import { laterOf } from "./deadline.ts";
import { daysAfter } from "./time.ts";

/**
 * Returns the extension that applies to a student. A standing extension gives them `days` extra
 * days on every assignment. If they were also `granted` an extension for this assignment, the later
 * deadline and the later closing time apply: the two extensions do not add up.
 */
export function extensionInForce(
  policy: Policy,
  granted: Extension | null,
  days: number,
): Extension | null {
  const { closesAt, timezone } = policy;
  // An assignment with a closing time and no deadline is in effect due when it closes.
  const dueAt = policy.dueAt ?? closesAt;
  if (days === 0 || dueAt === null) return granted;
  const grantedClosesAt = granted?.closesAt ?? null;
  return {
    ...granted,
    dueAt: laterOf(daysAfter(dueAt, days, timezone), granted?.dueAt ?? null),
    closesAt:
      closesAt === null
        ? grantedClosesAt
        : laterOf(daysAfter(closesAt, days, timezone), grantedClosesAt),
  };
}

/**
 * Returns the stored adjustments with the standing extension merged in. The result must never be
 * stored, or the standing extension would stop following the class's deadline.
 */
export function adjustmentsInForce(policy: Policy, stored: Adjustments, days: number): Adjustments {
  if (days === 0) return stored;
  return { ...stored, extension: extensionInForce(policy, stored.extension, days) };
}
