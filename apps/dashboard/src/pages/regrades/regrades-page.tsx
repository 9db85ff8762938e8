import { Link } from "@tanstack/react-router";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import type { Regrade } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { useAssignment } from "../../shell/course.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Empty } from "../../ui/empty.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { Table, type Column } from "../../ui/table.tsx";
import { Time } from "../../ui/time.tsx";
import { RegradeBadge, describeRegradedStudents, GraderVersionChange } from "./regrade-parts.tsx";
import { StartRegrade } from "./start-regrade.tsx";

export function RegradesPage(): ReactNode {
  const { name: assignment, graderVersion, timezone } = useAssignment();
  const list = useApi("listRegrades", { params: { assignment } });

  const columns: Column<Regrade>[] = [
    {
      name: "Regrade",
      className: "nowrap",
      cell: ({ id }) => (
        <Link to="/assignments/$assignment/regrades/$id" params={{ assignment, id: String(id) }}>
          Regrade {id}
        </Link>
      ),
    },
    { name: "Status", cell: ({ status }) => <RegradeBadge status={status} /> },
    { name: "Students regraded", cell: describeRegradedStudents },
    {
      name: "Grader",
      className: "wide-only",
      cell: (regrade) => <GraderVersionChange {...regrade} />,
    },
    {
      name: "Graded",
      className: "number wide-only",
      cell: ({ progress }) => `${formatNumber(progress.done)} of ${formatNumber(progress.total)}`,
    },
    {
      name: "Started",
      className: "number wide-only muted",
      cell: ({ createdAt }) => <Time at={createdAt} zone={timezone} />,
    },
  ];

  return (
    <Page
      title="Regrades"
      summary={
        <span>
          The current grader version is <code>{graderVersion}</code>.
        </span>
      }
      actions={<StartRegrade label="Start a regrade" variant="primary" />}
    >
      <Loaded query={list}>
        {({ regrades }) => (
          <div className="card">
            {regrades.length === 0 ? (
              <Empty icon={RefreshCw} title="No regrades yet">
                After you fix a grader, a regrade shows whose grades would change. Nothing changes
                until you apply it, and you can undo it.
              </Empty>
            ) : (
              <Table name="Regrades" columns={columns} rows={regrades} rowKey={({ id }) => id} />
            )}
          </div>
        )}
      </Loaded>
    </Page>
  );
}
