import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { statusOfGrade, type Grade, type GradeBook } from "#protocol";
import { StatusBadge } from "../../report/status.tsx";
import type { GradeBookSearch } from "../../search.ts";
import { formatNumber } from "../../text/numbers.ts";
import { PagedTable } from "../../ui/paged-table.tsx";
import type { Column } from "../../ui/table.tsx";
import { createSortBy } from "../students/list-parts.tsx";
import "./grade-book.css";
import { describeLateness, describeLateDaysUsed } from "./late-notes.ts";
import { sortKeyOf, type BookRow } from "./selection.ts";

interface BookTableProps {
  assignments: GradeBook["assignments"];
  rows: BookRow[];
  hasSections: boolean;
  searchParams: GradeBookSearch;
  onSearchParamsChange: (changes: GradeBookSearch) => void;
}

function GradeNotes({ grade, lateDaysUsed }: { grade: Grade; lateDaysUsed: number }): ReactNode {
  const lateness = describeLateness(grade);
  const lateDaysNote = describeLateDaysUsed(grade, lateDaysUsed);
  return (
    <span className="grade-notes muted">
      {grade.overridden && <span>Overridden</span>}
      {lateness && (
        <span className="toned" data-tone="warn">
          {lateness}
        </span>
      )}
      {lateDaysNote && <span>{lateDaysNote}</span>}
    </span>
  );
}

function GradeCell(props: { row: BookRow; assignment: string; index: number }): ReactNode {
  const { row, assignment, index } = props;
  const grade = row.grades[index];
  if (grade === undefined) return null;
  return (
    <>
      <Link
        to="/assignments/$assignment/students/$login"
        params={{ assignment, login: row.login }}
        title={grade.reason}
      >
        {grade.score === null ? (
          <StatusBadge status={statusOfGrade(grade)} />
        ) : (
          formatNumber(grade.score)
        )}
      </Link>
      <GradeNotes grade={grade} lateDaysUsed={row.lateDays.spent[index] ?? 0} />
    </>
  );
}

export function BookTable(props: BookTableProps): ReactNode {
  const { assignments, rows, hasSections, searchParams, onSearchParamsChange } = props;

  const sortBy = createSortBy(searchParams, onSearchParamsChange);
  const isWeighted = assignments.some(({ weight }) => weight !== 1);

  const section: Column<BookRow> = {
    name: "Section",
    className: "wide-only muted",
    sort: sortBy("section"),
    cell: (row) => row.section,
  };
  const columns: Column<BookRow>[] = [
    { name: "Name", className: "breaks", sort: sortBy("name"), cell: (row) => row.name },
    {
      name: "Login",
      className: "wide-only muted breaks",
      sort: sortBy("login"),
      cell: (row) => row.login,
    },
    ...(hasSections ? [section] : []),
    ...assignments.map(({ name, maxScore, weight }, index) => ({
      name,
      note: isWeighted ? `of ${maxScore}, weight ${weight}` : `of ${maxScore}`,
      className: "number",
      sort: sortBy(sortKeyOf(name)),
      cell: (row: BookRow) => <GradeCell row={row} assignment={name} index={index} />,
    })),
    {
      name: "Late days left",
      className: "number",
      sort: sortBy("late-days"),
      cell: ({ lateDays }) => `${lateDays.left} of ${lateDays.allowed}`,
    },
    {
      name: "Total",
      className: "number",
      sort: sortBy("total"),
      cell: ({ total }) => <strong>{formatNumber(total)}</strong>,
    },
    {
      name: "Percent",
      className: "number",
      sort: sortBy("percent"),
      cell: ({ percent }) => <strong>{formatNumber(percent)}</strong>,
    },
  ];

  return (
    <div className="grade-book">
      <PagedTable
        name="Grade book"
        columns={columns}
        rows={rows}
        rowKey={({ login }) => login}
        page={searchParams.page ?? 1}
        onPage={(page) => onSearchParamsChange({ page })}
      />
    </div>
  );
}
