import { Check, Clock, Minus, TriangleAlert, X, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import {
  describeLateness,
  type Grade,
  type ShownGradeStatus,
  type SubmissionStatus,
  type SubmissionSummary,
} from "#protocol";
import { Badge } from "../ui/badge.tsx";
import type { Tone } from "../ui/tone.ts";

type Status = SubmissionStatus | ShownGradeStatus | "withdrawn";

const STATUS_BADGES: Record<Status, [label: string, tone: Tone, icon: LucideIcon]> = {
  queued: ["Queued", "info", Clock],
  running: ["Grading", "info", Clock],
  pending: ["Pending", "info", Clock],
  graded: ["Graded", "neutral", Check],
  rejected: ["Rejected", "bad", X],
  missing: ["Missing", "warn", Minus],
  "not due": ["Not due yet", "neutral", Clock],
  excused: ["Excused", "info", Minus],
  error: ["Grading failed", "bad", TriangleAlert],
  withdrawn: ["Withdrawn", "warn", Minus],
};

export function StatusBadge({ status }: { status: Status }): ReactNode {
  const [label, tone, icon] = STATUS_BADGES[status];
  return (
    <Badge tone={tone} icon={icon}>
      {label}
    </Badge>
  );
}

/** Shows how late a turn-in was. It renders nothing for a turn-in that was on time. */
export function LateBadge({ of }: { of: Grade | SubmissionSummary }): ReactNode {
  if ("tooLate" in of && of.tooLate && !of.charged)
    return (
      <Badge tone="bad" wraps>
        Turned in after the assignment closed
      </Badge>
    );
  if (of.lateDays === 0) return null;
  return (
    <Badge tone="warn" wraps>
      {describeLateness(of)}
    </Badge>
  );
}
