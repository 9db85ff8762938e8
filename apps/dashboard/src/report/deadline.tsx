import type { ReactNode } from "react";
import type { Policy } from "#protocol";
import { pluralise } from "#umix";
import { RelativeTime, Time } from "../ui/time.tsx";

export function DueLine({ dueAt, zone }: { dueAt: string | null; zone: string }): ReactNode {
  if (dueAt === null) return <span>No deadline</span>;
  return (
    <span>
      Due <Time at={dueAt} zone={zone} format="full" /> (<RelativeTime at={dueAt} />)
    </span>
  );
}

export function describePolicy({
  counting,
  dueAt,
  graceMinutes,
  latePenaltyPercent,
}: Policy): string {
  if (dueAt === null) return `The ${counting} turn-in counts.`;
  const grace =
    graceMinutes > 0 ? `, after a grace period of ${pluralise(graceMinutes, "minute")}` : "";
  return (
    `The ${counting} on-time turn-in counts. Each day or part of a day late costs ${latePenaltyPercent}%${grace}. ` +
    "A late turn-in counts only if its score after the penalty is higher than the on-time score."
  );
}
