import { Equal } from "lucide-react";
import type { ReactNode } from "react";
import type { Grade, GradeChange, Regrade, RegradePreview } from "#protocol";
import { pluralise } from "#umix";
import { StudentLink } from "../../report/links.tsx";
import { StatusBadge } from "../../report/status.tsx";
import { useApi } from "../../server/queries.ts";
import { formatSigned, formatNumber } from "../../text/numbers.ts";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Statistic, StatisticRow } from "../../ui/statistic.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import type { Column } from "../../ui/table.tsx";
import { Warnings } from "../../ui/warnings.tsx";

import "./preview.css";

const gradeCell = ({ status, score }: Grade): ReactNode =>
  score === null ? <StatusBadge status={status} /> : formatNumber(score);

type GradeChangeColumn = Column<Pick<GradeChange, "login" | "name" | "before" | "after">>;

/**
 * Returns the columns of the table of changed grades. The headings also give the full marks, if the
 * two grader versions have different ones.
 */
function gradeChangeColumns(maxScores?: RegradePreview["maxScores"]): GradeChangeColumn[] {
  const outOf = (side: "before" | "after"): string =>
    maxScores && maxScores.before !== maxScores.after
      ? ` (out of ${formatNumber(maxScores[side])})`
      : "";
  return [
    {
      name: "Student",
      className: "breaks",
      cell: ({ login, name }) => <StudentLink login={login}>{name}</StudentLink>,
    },
    {
      name: `Before${outOf("before")}`,
      className: "number",
      cell: ({ before }) => gradeCell(before),
    },
    { name: `After${outOf("after")}`, className: "number", cell: ({ after }) => gradeCell(after) },
  ];
}

/**
 * A knock-on is a change to another assignment's grade, which happens because late days are shared.
 */
const KNOCK_ON_COLUMNS: Column<RegradePreview["knockOns"][number]>[] = [
  { name: "Assignment", cell: ({ assignment }) => assignment },
  ...gradeChangeColumns(),
];

const CAUSE_COLUMNS: Column<GradeChange>[] = [
  {
    name: "Change",
    className: "number",
    cell: ({ delta }) =>
      delta !== null && (
        <strong className="toned" data-tone={delta < 0 ? "bad" : "good"}>
          {formatSigned(delta)}
        </strong>
      ),
  },
  { name: "Cause", className: "causes", cell: (change) => <Causes {...change} /> },
];

function Causes({ tests, rules, otherCauses, before, after }: GradeChange): ReactNode {
  const lines = tests.map((test) => (
    <div key={test.name}>
      {test.name}{" "}
      <span className="muted">
        {test.before === test.after
          ? "same result, different points"
          : `${test.before ?? "new"} → ${test.after ?? "removed"}`}
        , {formatSigned(test.delta)}
      </span>
    </div>
  ));
  return (
    <>
      {before.submissionId !== after.submissionId && (
        <div>The grade is based on a different turn-in</div>
      )}
      {rules.map((rule) => (
        <div key={rule.rule}>
          <code>{rule.rule}</code>{" "}
          <span className="muted">
            deduction {formatNumber(rule.before)} → {formatNumber(rule.after)}
          </span>
        </div>
      ))}
      {lines.length <= 2 ? (
        lines
      ) : (
        <details>
          <summary>{pluralise(tests.length, "test")}</summary>
          {lines}
        </details>
      )}
      {otherCauses.map(({ name, delta }) => (
        <div key={name}>
          {name} <span className="muted">{formatSigned(delta)}</span>
        </div>
      ))}
    </>
  );
}

export function Preview({ regrade }: { regrade: Regrade }): ReactNode {
  const preview = useApi("previewRegrade", { params: { id: regrade.id } });
  return <Loaded query={preview}>{(data) => <Changes {...data} />}</Loaded>;
}

function Changes(preview: RegradePreview): ReactNode {
  const { regrade, maxScores, changes, knockOns, unchanged, warnings } = preview;
  const deltas = changes.flatMap(({ delta }) => delta ?? []);
  const losses = deltas.filter((delta) => delta < 0);
  const gains = deltas.filter((delta) => delta > 0);
  const byUpTo = (some: number[]): ReactNode =>
    some.length > 0 && `by up to ${pluralise(Math.max(...some.map(Math.abs)), "point")}`;
  return (
    <>
      <Warnings of={{ warnings }} />
      <StatisticRow>
        <Statistic
          name="Grades lowered"
          value={formatNumber(losses.length)}
          note={byUpTo(losses)}
          tone={losses.length > 0 ? "warn" : undefined}
        />
        <Statistic name="Grades raised" value={formatNumber(gains.length)} note={byUpTo(gains)} />
        <Statistic name="Unchanged" value={formatNumber(unchanged)} />
        <Statistic name="Turn-ins graded" value={formatNumber(regrade.progress.done)} />
      </StatisticRow>
      {knockOns.length > 0 && (
        <Card
          title="Grade changes in other assignments"
          note="because all assignments share a student's late days"
          flush
        >
          <PagedTable
            name="Grades of other assignments"
            columns={KNOCK_ON_COLUMNS}
            rows={knockOns}
            rowKey={(_, index) => index}
          />
        </Card>
      )}
      <Card
        title={
          regrade.status === "applied"
            ? "Grades that this regrade changed"
            : "Grades that this regrade would change"
        }
        note="largest loss first"
        flush
      >
        {changes.length === 0 ? (
          <Empty icon={Equal} title="Every grade stays as it is" />
        ) : (
          <PagedTable
            name="Changes"
            columns={[...gradeChangeColumns(maxScores), ...CAUSE_COLUMNS]}
            rows={changes}
            rowKey={({ login }) => login}
          />
        )}
      </Card>
    </>
  );
}
