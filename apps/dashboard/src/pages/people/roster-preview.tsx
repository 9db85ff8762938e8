import { useNavigate } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { describeRosterColumns, type RosterChange, type RosterImport } from "#protocol";
import { pluralise } from "#umix";
import type { Send } from "../../server/send.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Badge } from "../../ui/badge.tsx";
import { Card } from "../../ui/card.tsx";
import { Change } from "../../ui/change.tsx";
import { Statistic, StatisticRow } from "../../ui/statistic.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import type { Column } from "../../ui/table.tsx";

const MAX_ITEMS_SHOWN = 20;

/** Lists the items. Those after the first `MAX_ITEMS_SHOWN` are collapsed. */
function FoldedList({ items, separator }: { items: string[]; separator: string }): ReactNode {
  const rest = items.slice(MAX_ITEMS_SHOWN);
  return (
    <>
      {items.slice(0, MAX_ITEMS_SHOWN).join(separator)}
      {rest.length > 0 && (
        <details>
          <summary>and {formatNumber(rest.length)} more</summary>
          {rest.join(separator)}
        </details>
      )}
    </>
  );
}

function RosterSummary({ plan }: { plan: RosterImport }): ReactNode {
  const { changes, unchanged, missing, skipped, warnings } = plan;
  const total = (action: RosterChange["action"]): number =>
    changes.filter((change) => change.action === action).length;
  const deactivated = total("deactivate");
  return (
    <>
      <StatisticRow>
        <Statistic name="To add" value={formatNumber(total("add"))} />
        <Statistic name="To update" value={formatNumber(total("update"))} />
        <Statistic
          name="To deactivate"
          value={formatNumber(deactivated)}
          tone={deactivated > 0 ? "warn" : undefined}
        />
        <Statistic name="Unchanged" value={formatNumber(unchanged)} />
      </StatisticRow>
      {describeRosterColumns(plan).map((line) => (
        <p key={line} className="muted small">
          {line}
        </p>
      ))}
      {warnings.length > 0 && <Notice tone="warn">{warnings.join("\n")}</Notice>}
      {missing.length > 0 && deactivated === 0 && (
        <Notice
          tone="info"
          title={`${pluralise(missing.length, "current student is", "current students are")} not listed as enrolled in this file, and will stay active`}
        >
          <FoldedList items={missing} separator=", " />
        </Notice>
      )}
      {skipped.length > 0 && (
        <Notice
          tone="neutral"
          title={`${pluralise(skipped.length, "row is", "rows are")} left out`}
        >
          <FoldedList
            items={skipped.map(({ line, reason }) => `Line ${line}: ${reason}`)}
            separator={"\n"}
          />
        </Notice>
      )}
    </>
  );
}

const ACTIONS = {
  add: <Badge tone="good">Add</Badge>,
  update: <Badge tone="info">Update</Badge>,
  deactivate: <Badge tone="warn">Deactivate</Badge>,
};

const FIELDS = [
  ["Login", "login"],
  ["Name", "name"],
  ["Email", "email"],
  ["Student id", "studentId"],
  ["Section", "section"],
] as const;

function KindOfChange({ action, before, after }: RosterChange): ReactNode {
  if (before === null || action !== "update") return ACTIONS[action];
  if (!before.active && after.active) return <Badge tone="good">Reactivate</Badge>;
  if (FIELDS.some(([, field]) => before[field] !== after[field])) return ACTIONS.update;
  // No column of this table has changed, so the change must be in the data that is kept for exports
  // to Canvas.
  return (
    <>
      {ACTIONS.update} <span className="muted small">Only Canvas ids or excusals change</span>
    </>
  );
}

const COLUMNS: Column<RosterChange>[] = [
  { name: "Line", className: "muted", cell: ({ line }) => line },
  { name: "Change", cell: (change) => <KindOfChange {...change} /> },
  ...FIELDS.map(([name, field]) => ({
    name,
    cell: ({ before, after }: RosterChange) =>
      before === null || before[field] === after[field] ? (
        after[field]
      ) : (
        <Change before={before[field]} after={after[field]} />
      ),
  })),
];

export function RosterConfirmation({
  plan,
  apply,
}: {
  plan: RosterImport;
  apply: (send: Send) => Promise<unknown>;
}): ReactNode {
  const navigate = useNavigate();
  const changes = pluralise(plan.changes.length, "change");
  return (
    <>
      <Card title="Preview" note={`Detected format: ${plan.layout}. Nothing has been changed yet.`}>
        <Form
          submitLabel={plan.changes.length > 0 ? `Make ${changes}` : "Import"}
          submit={(_, send) => apply(send)}
          onDone={() => void navigate({ to: "/people" })}
        >
          <RosterSummary plan={plan} />
        </Form>
      </Card>
      {plan.changes.length > 0 && <RosterChanges changes={plan.changes} />}
    </>
  );
}

function RosterChanges({ changes }: { changes: RosterChange[] }): ReactNode {
  return (
    <Card title="Changes" flush>
      <PagedTable
        name="Roster changes"
        columns={COLUMNS}
        rows={changes}
        rowKey={({ after }) => after.login}
      />
    </Card>
  );
}
