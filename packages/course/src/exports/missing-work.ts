/** Whether a student who has turned in nothing can fairly be given a zero yet. */
import type { Extension, Policy } from "#protocol";
import { deadlineOf, latenessOf, whyClosed, whyNotYetOpen } from "../policy/deadline.ts";

/**
 * `not-due`: a zero would be premature. `open`: the student could still replace it by turning in.
 * `closed`: they could not.
 */
type Outlook = "not-due" | "open" | "closed";

export function outlookOf(policy: Policy, extension: Extension | null, now: string): Outlook {
  // Publishing ends the class's time early. Staff can still honour an extension after it.
  const isCutOff = policy.publishedAt !== null && extension === null;
  if (isCutOff) return "closed";
  const hasDeadline = deadlineOf(policy, extension).dueAt !== null;
  const isDeadlineAhead = hasDeadline && latenessOf(policy, extension, now).lateDays === 0;
  if (isDeadlineAhead || whyNotYetOpen(policy, now) !== null) return "not-due";
  return whyClosed(policy, extension, now) === null ? "open" : "closed";
}
