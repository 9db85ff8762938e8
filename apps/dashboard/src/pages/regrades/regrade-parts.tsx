import type { ReactNode } from "react";
import type { Regrade } from "#protocol";
import { pluralise } from "#umix";
import { Badge } from "../../ui/badge.tsx";
import type { Tone } from "../../ui/tone.ts";

const STATUS_BADGES: Record<Regrade["status"], [label: string, tone: Tone]> = {
  running: ["Running", "info"],
  ready: ["Ready to apply", "warn"],
  applied: ["Applied", "good"],
  undone: ["Undone", "neutral"],
  cancelled: ["Cancelled", "neutral"],
};

export function RegradeBadge({ status }: Pick<Regrade, "status">): ReactNode {
  const [label, tone] = STATUS_BADGES[status];
  return <Badge tone={tone}>{label}</Badge>;
}

export function GraderVersionChange({ fromVersion, toVersion }: Regrade): ReactNode {
  return (
    <code className="nowrap">
      {fromVersion} → {toVersion}
    </code>
  );
}

export function describeRegradedStudents({ logins }: Regrade): string {
  if (logins === null) return "Whole assignment";
  return logins.length <= 3 ? logins.join(", ") : pluralise(logins.length, "student");
}
