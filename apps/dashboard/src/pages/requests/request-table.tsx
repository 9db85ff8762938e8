import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { stateOfRequest, type RegradeRequest } from "#protocol";
import { Badge } from "../../ui/badge.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import type { Column } from "../../ui/table.tsx";
import { RelativeTime } from "../../ui/time.tsx";

const COLUMNS: Column<RegradeRequest>[] = [
  {
    name: "Request",
    className: "breaks",
    cell: ({ id, assignment, topic }) => (
      <Link to="/assignments/$assignment/requests/$id" params={{ assignment, id: String(id) }}>
        {assignment}: {topic ?? "the grade"}
      </Link>
    ),
  },
  { name: "Student", className: "breaks", cell: ({ name }) => name },
  {
    name: "Asked",
    className: "wide-only",
    cell: ({ messages: [first] }) => first && <RelativeTime at={first.at} />,
  },
  { name: "State", cell: (request) => <RequestState request={request} /> },
];

export function RequestState({ request }: { request: RegradeRequest }): ReactNode {
  // `request.active` says whether the student, not the request, is active.
  return (
    <span className="badges">
      <Badge tone={request.isOpen ? "info" : "good"}>{stateOfRequest(request)}</Badge>
      {!request.active && <Badge tone="warn">Inactive student</Badge>}
    </span>
  );
}

export function RequestTable({ requests }: { requests: RegradeRequest[] }): ReactNode {
  return (
    <PagedTable name="Regrade requests" columns={COLUMNS} rows={requests} rowKey={({ id }) => id} />
  );
}
