import { Pin } from "lucide-react";
import type { ReactNode } from "react";
import type { StudentRow } from "#protocol";
import { GradeBadges } from "../../report/grade-summary.tsx";
import { StudentLink, SubmissionLink } from "../../report/links.tsx";
import type { StudentSearch } from "../../search.ts";
import { useAssignment } from "../../shell/course.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Badge } from "../../ui/badge.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import type { Column } from "../../ui/table.tsx";
import { Time } from "../../ui/time.tsx";
import { createSortBy } from "./list-parts.tsx";

interface StudentTableProps {
  rows: StudentRow[];
  hasSections: boolean;
  search: StudentSearch;
  change: (changes: StudentSearch) => void;
}

export function StudentTable({ rows, hasSections, search, change }: StudentTableProps): ReactNode {
  const { timezone } = useAssignment();

  const sortBy = createSortBy(search, change);

  const section: Column<StudentRow> = {
    name: "Section",
    className: "wide-only muted",
    sort: sortBy("section"),
    cell: (row) => row.section,
  };
  const columns: Column<StudentRow>[] = [
    {
      name: "Name",
      className: "breaks",
      sort: sortBy("name"),
      cell: (row) => <StudentLink login={row.login}>{row.name}</StudentLink>,
    },
    {
      name: "Login",
      className: "wide-only muted breaks",
      sort: sortBy("login"),
      cell: (row) => row.login,
    },
    ...(hasSections ? [section] : []),
    {
      name: "Grade",
      className: "number",
      sort: sortBy("grade"),
      cell: ({ grade }) => <strong>{formatNumber(grade.score)}</strong>,
    },
    {
      name: "Status",
      cell: ({ grade, extended, withheld, unmarked, rejected, pinned, turnInsAfterPin }) => (
        <div className="badges">
          <GradeBadges grade={grade} rejected={rejected} />
          {extended && <Badge>Extended</Badge>}
          {withheld && <Badge tone="info">Grade not yet published</Badge>}
          {unmarked.length > 0 && <Badge>Needs hand marking</Badge>}
          {pinned && <Badge icon={Pin}>Pinned</Badge>}
          {turnInsAfterPin > 0 && (
            <Badge tone="warn">{turnInsAfterPin} turned in after pinning</Badge>
          )}
        </div>
      ),
    },
    {
      name: "Diagnosis",
      className: "wide-only",
      sort: sortBy("diagnosis"),
      cell: ({ grade, diagnosis }) =>
        grade.submissionId !== null && (
          <SubmissionLink id={grade.submissionId} className={diagnosis ? "plain" : "plain muted"}>
            {diagnosis?.title ?? "Open the report"}
          </SubmissionLink>
        ),
    },
    {
      name: "Turn-ins",
      className: "number wide-only",
      sort: sortBy("turn-ins"),
      cell: (row) => row.submissionCount,
    },
    {
      name: "Last turn-in",
      className: "number wide-only muted",
      sort: sortBy("last"),
      cell: (row) => row.lastReceivedAt && <Time at={row.lastReceivedAt} zone={timezone} />,
    },
  ];

  return (
    <PagedTable
      name="Students"
      columns={columns}
      rows={rows}
      rowKey={(row) => row.login}
      page={search.page ?? 1}
      onPage={(page) => change({ page })}
    />
  );
}
