import { useState, type ReactNode } from "react";
import type { ChangedGrade } from "#protocol";
import { pluralise } from "#umix";
import { GradeChangesTable } from "../../ui/grade-changes-table.tsx";

const MAX_GRADES_TO_START_OPEN = 5;

/**
 * Lists the grades that one audit entry changed. A long list is rendered only once it is opened,
 * because a page of the log can have many such lists.
 */
export function ChangedGrades({ moves }: { moves: ChangedGrade[] }): ReactNode {
  const [isOpen, setIsOpen] = useState(moves.length <= MAX_GRADES_TO_START_OPEN);
  if (moves.length === 0) return null;
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>{pluralise(moves.length, "grade")} changed</summary>
      {isOpen && <GradeChangesTable moves={moves} />}
    </details>
  );
}
