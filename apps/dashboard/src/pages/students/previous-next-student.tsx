import { useNavigate } from "@tanstack/react-router";
import { ChevronDown, ChevronUp } from "lucide-react";
import type { ReactNode } from "react";
import type { StudentRow } from "#protocol";
import { useStudentListParams } from "../../report/links.tsx";
import { useAssignment } from "../../shell/course.ts";
import { formatNumber } from "../../text/numbers.ts";
import { useHotkeys } from "../../ui/use-hotkeys.ts";
import { filterStudents } from "./selection.ts";
import { useStudents } from "./use-students.ts";

interface PreviousNextStudentProps {
  login: string;
  /**
   * If set, the buttons lead to each student's counted turn-in, and skip students who have none.
   */
  linksToSubmissions?: boolean;
}

/** Buttons for the next and the previous student, in the list as it was filtered and sorted. */
export function PreviousNextStudent({
  login,
  linksToSubmissions = false,
}: PreviousNextStudentProps): ReactNode {
  const search = useStudentListParams();
  const assignment = useAssignment().name;
  const navigate = useNavigate();
  const { all, filtered } = useStudents(search);

  // Entering a student's hand-graded points removes them from the filter "Needs hand grading".
  // Going back ignores that filter, so that staff can correct the points that they just entered.
  const eligibleAfter = new Set(filtered);
  const eligibleBefore =
    search.status === "unmarked"
      ? new Set(filterStudents(all, { ...search, status: undefined }))
      : eligibleAfter;
  const current = all.findIndex((row) => row.login === login);
  const sequence = all.filter((row, place) => {
    // The current student stays in the sequence even if an edit has made them fail the filter.
    if (place === current) return true;
    if (linksToSubmissions && row.grade.submissionId === null) return false;
    return (place < current ? eligibleBefore : eligibleAfter).has(row);
  });
  const index = sequence.findIndex((row) => row.login === login);
  const previous = sequence[index - 1];
  const next = sequence[index + 1];

  function goTo(row: StudentRow | undefined): void {
    if (!row) return;
    const id = linksToSubmissions ? row.grade.submissionId : null;
    if (id === null)
      void navigate({
        to: "/assignments/$assignment/students/$login",
        params: { assignment, login: row.login },
        search,
      });
    else
      void navigate({
        to: "/assignments/$assignment/submissions/$id",
        params: { assignment, id },
        search,
      });
  }
  useHotkeys({ k: () => goTo(previous), j: () => goTo(next) });

  return (
    <>
      {index >= 0 && (
        <span className="muted small">
          {formatNumber(index + 1)} of {formatNumber(sequence.length)}
        </span>
      )}
      <button
        type="button"
        className="button"
        aria-label="Previous student"
        aria-keyshortcuts="k"
        title={previous?.name}
        disabled={!previous}
        onClick={() => goTo(previous)}
      >
        <ChevronUp />{" "}
        <kbd className="wide-only" aria-hidden="true">
          k
        </kbd>
      </button>
      <button
        type="button"
        className="button"
        aria-label="Next student"
        aria-keyshortcuts="j"
        title={next?.name}
        disabled={!next}
        onClick={() => goTo(next)}
      >
        <ChevronDown />{" "}
        <kbd className="wide-only" aria-hidden="true">
          j
        </kbd>
      </button>
    </>
  );
}
