import { Check, Pin } from "lucide-react";
import type { ReactNode } from "react";
import type { StudentAssignment, SubmissionSummary } from "#protocol";
import { formatNumber } from "../text/numbers.ts";
import { Badge } from "../ui/badge.tsx";
import { Card } from "../ui/card.tsx";
import { Empty } from "../ui/empty.tsx";
import { PagedTable } from "../ui/paged-table.tsx";
import type { Column } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { SubmissionLink } from "./links.tsx";
import { LateBadge, StatusBadge } from "./status.tsx";

interface HistoryProps {
  /** One student's turn-ins, deadline and grade for one assignment. */
  standing: StudentAssignment;
  renderActions: (submission: SubmissionSummary) => ReactNode;
}

const GRADED_COLUMNS: Column<SubmissionSummary>[] = [
  {
    name: "Score",
    className: "number",
    cell: ({ score }) => <strong>{formatNumber(score ?? null)}</strong>,
  },
  { name: "Diagnosis", className: "wide-only muted", cell: ({ diagnosis }) => diagnosis?.title },
];

/** Lists a student's turn-ins. Scores and diagnoses are shown only if the server sent a grade. */
export function History({ standing, renderActions }: HistoryProps): ReactNode {
  const { assignment, grade, adjustments, withdrawn = [] } = standing;
  const submissions = [...standing.submissions, ...withdrawn];
  const columns: Column<SubmissionSummary>[] = [
    {
      name: "Turn-in",
      className: "nowrap",
      cell: ({ id, number, fileName }) => (
        <SubmissionLink id={id}>
          #{number} <span className="wide-only clipped">{fileName}</span>
        </SubmissionLink>
      ),
    },
    {
      name: "Received",
      cell: ({ receivedAt }) => <Time at={receivedAt} zone={assignment.timezone} />,
    },
    {
      name: "Status",
      cell: (submission) => (
        <div className="badges">
          {submission.id === grade?.submissionId ? (
            <Badge
              wraps
              tone="info"
              icon={adjustments?.pin?.submissionId === submission.id ? Pin : Check}
            >
              Counts
            </Badge>
          ) : null}
          <StatusBadge status={submission.withdrawal ? "withdrawn" : submission.status} />
          <LateBadge of={submission} />
          {submission.byStaff && <Badge>By staff</Badge>}
        </div>
      ),
    },
    {
      name: "Public tests",
      className: grade ? "number wide-only" : "number",
      cell: ({ publicTests: tests }) => (tests?.total ? `${tests.passed} of ${tests.total}` : "–"),
    },
    ...(grade ? GRADED_COLUMNS : []),
    { name: "Actions", className: "actions", cell: renderActions },
  ];

  return (
    <Card title="History" note={submissions.length > 1 && "newest first"} flush>
      {submissions.length === 0 ? (
        <Empty title="Nothing has been turned in" />
      ) : (
        <PagedTable name="Turn-ins" columns={columns} rows={submissions} rowKey={({ id }) => id} />
      )}
    </Card>
  );
}
