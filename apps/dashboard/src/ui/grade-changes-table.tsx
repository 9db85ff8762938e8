import type { ReactNode } from "react";
import { describeGradeValue, remarksOn, type ChangedGrade } from "#protocol";
import { Change } from "./change.tsx";
import "./grade-changes-table.css";
import { PagedTable } from "./paged-table.tsx";
import type { Column } from "./table.tsx";

const COLUMNS: Column<ChangedGrade>[] = [
  { name: "Student", className: "breaks", cell: ({ login }) => login },
  { name: "Assignment", cell: ({ assignment }) => assignment },
  {
    name: "Grade",
    cell: (change) => (
      <>
        <Change
          before={describeGradeValue(change.before)}
          after={describeGradeValue(change.after)}
        />
        <div className="muted small">{remarksOn(change)}</div>
      </>
    ),
  },
];

/** A table of the grades that an action changes or would change, with their old and new values. */
export function GradeChangesTable({ moves }: { moves: readonly ChangedGrade[] }): ReactNode {
  return (
    <div className="grade-changes-table">
      <PagedTable
        name="Grade changes"
        columns={COLUMNS}
        rows={moves}
        rowKey={({ login, assignment }) => `${login} ${assignment}`}
      />
    </div>
  );
}
