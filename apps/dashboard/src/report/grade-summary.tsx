import type { ReactNode } from "react";
import { maxScoreForStudent, statusOfGrade, type Grade, type StudentAssignment } from "#protocol";
import { formatNumber } from "../text/numbers.ts";
import { Badge } from "../ui/badge.tsx";
import { SubmissionLink } from "./links.tsx";
import { LateBadge, StatusBadge } from "./status.tsx";

export function Points({ score, maxScore }: { score: number | null; maxScore: number }): ReactNode {
  return (
    <span>
      <span className="figure-value">{formatNumber(score)}</span>{" "}
      <span className="muted">/ {formatNumber(maxScore)}</span>
    </span>
  );
}

/** Shows a grade's status. `rejected` says that the turn-in on which it is based was rejected. */
export function GradeBadges({ grade, rejected }: { grade: Grade; rejected?: boolean }): ReactNode {
  return (
    <>
      <StatusBadge
        status={rejected && grade.status === "graded" ? "rejected" : statusOfGrade(grade)}
      />
      <LateBadge of={grade} />
      {grade.overridden && <Badge tone="info">Overridden</Badge>}
    </>
  );
}

export function GradeSummary({ standing }: { standing: StudentAssignment }): ReactNode {
  const { grade } = standing;
  if (grade === undefined) return null;
  return (
    <div className="stack tight">
      <div className="row">
        <Points score={grade.score} maxScore={maxScoreForStudent(standing)} />
        <GradeBadges grade={grade} />
      </div>
      <p>{grade.reason}</p>
      {grade.submissionId !== null && (
        <div>
          <SubmissionLink id={grade.submissionId} className="button">
            Open the report
          </SubmissionLink>
        </div>
      )}
    </div>
  );
}
