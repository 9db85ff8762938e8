import type { ReactNode } from "react";
import type { ImportedFile, Plan } from "#downloads";
import { PagedTable } from "../../ui/paged-table.tsx";
import type { Column } from "../../ui/table.tsx";

interface Row {
  login: string | null;
  assignment: string | null;
  file: string;
  result: string;
}

const STATUSES: Record<ImportedFile["status"], string> = {
  matched: "Ready.",
  imported: "Imported.",
  "already-imported": "Imported before, so not added again.",
  skipped: "Cannot be imported.",
  refused: "Refused by the server.",
  unconfirmed: "The import failed while sending this file, which may or may not have arrived.",
  "not-sent": "Not sent, because the import stopped at an earlier file.",
};

const STUDENT_COLUMN: Column<Row> = {
  name: "Student",
  className: "breaks",
  cell: ({ login }) => login,
};
const ASSIGNMENT_COLUMN: Column<Row> = { name: "Assignment", cell: ({ assignment }) => assignment };
const FILE_AND_RESULT: Column<Row>[] = [
  { name: "File", className: "breaks", cell: ({ file }) => <code>{file}</code> },
  { name: "Result", className: "breaks", cell: ({ result }) => result },
];

function rowOf({ login, assignment, file, status, problem, warnings }: ImportedFile): Row {
  const result = [STATUSES[status], problem ?? [], warnings].flat().join(" ");
  return { login, assignment: status === "skipped" ? null : assignment, file, result };
}

interface ImportTableProps {
  outcomes: ImportedFile[];
  /** The files that were ignored, each with the reason. */
  ignoredFiles: Plan["skipped"];
  /** Whether to show each file's assignment, which is needed if there are several. */
  showsAssignment: boolean;
}

/** Shows a row for each file that is being imported. Files that need attention come first. */
export function ImportTable({
  outcomes,
  ignoredFiles,
  showsAssignment,
}: ImportTableProps): ReactNode {
  const needsAttention = ({ problem, warnings }: ImportedFile): boolean =>
    problem !== null || warnings.length > 0;
  const rows = [
    ...outcomes.filter(needsAttention).map(rowOf),
    ...outcomes.filter((outcome) => !needsAttention(outcome)).map(rowOf),
    ...ignoredFiles.map(({ path, reason }) => {
      return { login: null, assignment: null, file: path, result: `Ignored. ${reason}` };
    }),
  ];
  return (
    <div className="card">
      <PagedTable
        name="Files"
        columns={
          showsAssignment
            ? [STUDENT_COLUMN, ASSIGNMENT_COLUMN, ...FILE_AND_RESULT]
            : [STUDENT_COLUMN, ...FILE_AND_RESULT]
        }
        rows={rows}
        rowKey={(_, index) => index}
      />
    </div>
  );
}
