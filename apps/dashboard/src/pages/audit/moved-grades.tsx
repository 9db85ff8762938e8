import { useState, type ReactNode } from "react";
import type { GradeMove } from "#protocol";
import { count } from "#umix";
import { GradeMoves } from "../../ui/grade-moves.tsx";

const MOST_SHOWN_AT_FIRST = 5;

/**
 * Lists the grades that one audit entry changed. A long list is rendered only once it is opened,
 * because a page of the log can have many such lists.
 */
export function MovedGrades({ moves }: { moves: GradeMove[] }): ReactNode {
  const [isOpen, setIsOpen] = useState(moves.length <= MOST_SHOWN_AT_FIRST);
  if (moves.length === 0) return null;
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>{count(moves.length, "grade")} changed</summary>
      {isOpen && <GradeMoves moves={moves} />}
    </details>
  );
}
