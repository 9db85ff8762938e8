import type { ReactNode } from "react";
import { describeGradeValue, remarksOn, type GradeMove } from "#protocol";
import { Change } from "./change.tsx";
import "./grade-moves.css";
import { PagedTable } from "./paged-table.tsx";
import type { Column } from "./table.tsx";

const COLUMNS: Column<GradeMove>[] = [
  { name: "Student", className: "breaks", cell: ({ login }) => login },
  { name: "Assignment", cell: ({ assignment }) => assignment },
  {
    name: "Grade",
    cell: (move) => (
      <>
        <Change before={describeGradeValue(move.before)} after={describeGradeValue(move.after)} />
        <div className="muted small">{remarksOn(move)}</div>
      </>
    ),
  },
];

/** A table of the grades that an action changes or would change, with their old and new values. */
export function GradeMoves({ moves }: { moves: readonly GradeMove[] }): ReactNode {
  return (
    <div className="grade-moves">
      <PagedTable
        name="Grade changes"
        columns={COLUMNS}
        rows={moves}
        rowKey={({ login, assignment }) => `${login} ${assignment}`}
      />
    </div>
  );
}
