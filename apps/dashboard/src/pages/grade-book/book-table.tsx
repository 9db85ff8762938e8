import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { statusOfGrade, type Grade, type GradeBook } from "#protocol";
import { StatusBadge } from "../../report/status.tsx";
import type { BookSearch } from "../../search.ts";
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
  search: BookSearch;
  change: (changes: BookSearch) => void;
}

function GradeNotes({ grade, spent }: { grade: Grade; spent: number }): ReactNode {
  const lateness = describeLateness(grade);
  const spending = describeLateDaysUsed(grade, spent);
  return (
    <span className="grade-notes muted">
      {grade.overridden && <span>Overridden</span>}
      {lateness && (
        <span className="toned" data-tone="warn">
          {lateness}
        </span>
      )}
      {spending && <span>{spending}</span>}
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
      <GradeNotes grade={grade} spent={row.lateDays.spent[index] ?? 0} />
    </>
  );
}

export function BookTable(props: BookTableProps): ReactNode {
  const { assignments, rows, hasSections, search, change } = props;

  const sortBy = createSortBy(search, change);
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
        page={search.page ?? 1}
        onPage={(page) => change({ page })}
      />
    </div>
  );
}
