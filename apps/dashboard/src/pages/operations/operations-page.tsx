import { Link } from "@tanstack/react-router";
import { CircleCheck, RefreshCw, ServerOff } from "lucide-react";
import type { ReactNode } from "react";
import type { ServiceStatus } from "#protocol";
import { pluralise } from "#umix";
import { useApi } from "../../server/queries.ts";
import { formatNumber } from "../../text/numbers.ts";
import { formatDuration } from "../../text/times.ts";
import { Action } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Statistic, StatisticRow } from "../../ui/statistic.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import { Table, type Column } from "../../ui/table.tsx";
import { Time, useServerNow } from "../../ui/time.tsx";
import { Warnings } from "../../ui/warnings.tsx";

/** The figure "Longest wait" is highlighted once it exceeds this. */
const LONG_WAIT_MS = 60_000;

const WORKER_COLUMNS: Column<ServiceStatus["workers"][number]>[] = [
  { name: "Host", cell: ({ host }) => host },
  { name: "PID", className: "wide-only muted", cell: ({ pid }) => pid },
  { name: "Version", className: "wide-only muted", cell: ({ version }) => version },
  { name: "Parallel gradings", className: "number", cell: ({ slots }) => slots },
  {
    name: "Started",
    className: "number wide-only muted",
    cell: ({ startedAt }) => <Time at={startedAt} />,
  },
  { name: "Last heartbeat", className: "number muted", cell: ({ seenAt }) => <Time at={seenAt} /> },
];

const ERROR_COLUMNS: Column<ServiceStatus["errors"][number]>[] = [
  {
    name: "Turn-in",
    className: "nowrap",
    cell: ({ assignment, submissionId: id, login, regradeId }) => (
      <Link to="/assignments/$assignment/submissions/$id" params={{ assignment, id }}>
        {login}, {assignment}
        {regradeId !== null && `, regrade ${regradeId}`}
      </Link>
    ),
  },
  { name: "What went wrong", cell: ({ error }) => error },
  { name: "Attempts", className: "number wide-only", cell: ({ attempts }) => attempts },
  { name: "When", className: "number wide-only muted", cell: ({ at }) => <Time at={at} /> },
  {
    name: "Actions",
    className: "actions",
    cell: ({ gradingId }) => (
      <Action
        label="Retry"
        variant="compact"
        run={(send) => send.retryGradings({ body: { gradingIds: [gradingId] } })}
      />
    ),
  },
];

export function OperationsPage(): ReactNode {
  const operations = useApi("getOperations", {});
  return (
    <Page title="Operations" summary="The queue and the workers, for all assignments.">
      <Loaded query={operations}>{(data) => <OperationsStatus {...data} />}</Loaded>
    </Page>
  );
}

function OperationsStatus(operations: ServiceStatus): ReactNode {
  const { workers, errors, errorCount } = operations;
  const retryAll = (
    <Action
      label="Retry all"
      icon={RefreshCw}
      variant="compact"
      run={(send) => send.retryGradings()}
    />
  );
  return (
    <>
      <Warnings of={operations} />
      <Gauges {...operations} />
      <Card
        title="Failed gradings"
        note={errorCount > errors.length && `the newest ${errors.length}`}
        actions={errorCount > 0 && retryAll}
        flush
      >
        {errorCount === 0 ? (
          <Empty icon={CircleCheck} title="No grading has failed" />
        ) : (
          <PagedTable
            name="Errors"
            columns={ERROR_COLUMNS}
            rows={errors}
            rowKey={({ gradingId }) => gradingId}
          />
        )}
      </Card>
      <Card title="Workers" flush>
        {workers.length === 0 ? (
          <Empty icon={ServerOff} title="No worker is running" />
        ) : (
          <Table
            name="Live workers"
            columns={WORKER_COLUMNS}
            rows={workers}
            rowKey={({ id }) => id}
          />
        )}
      </Card>
    </>
  );
}

function Gauges({ queue, workers, errorCount }: ServiceStatus): ReactNode {
  const now = useServerNow();
  const waited =
    queue.oldestWaitingSince === null ? null : now - Date.parse(queue.oldestWaitingSince);
  const slots = workers.reduce((sum, worker) => sum + worker.slots, 0);
  return (
    <StatisticRow>
      <Statistic
        name="Queued"
        value={formatNumber(queue.waiting)}
        note={`plus ${formatNumber(queue.waitingRegrades)} queued by regrades`}
      />
      <Statistic
        name="Longest wait"
        value={waited === null ? "–" : formatDuration(waited)}
        tone={queue.waiting > 0 && (waited ?? 0) > LONG_WAIT_MS ? "warn" : undefined}
      />
      <Statistic name="Being graded" value={formatNumber(queue.running)} />
      <Statistic
        name="Live workers"
        value={formatNumber(workers.length)}
        note={`can grade ${pluralise(slots, "turn-in")} in parallel`}
        tone={workers.length === 0 ? "bad" : undefined}
      />
      <Statistic
        name="Failed"
        value={formatNumber(errorCount)}
        tone={errorCount > 0 ? "bad" : undefined}
      />
    </StatisticRow>
  );
}
