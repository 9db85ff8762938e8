import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { StudentRow } from "#protocol";
import { pluralise } from "#umix";
import type { StudentSearch } from "../../search.ts";
import { useAssignment } from "../../shell/course.ts";

interface StartMarkingProps {
  /** The students that the list shows, in its order. */
  rows: readonly StudentRow[];
  search: StudentSearch;
}

/**
 * A link to the first turn-in in the list that staff have yet to finish grading by hand. A row's
 * `unmarked` lists the items that are left to grade. The link sets the filter "Needs hand grading",
 * so that going to the next student skips those who are done. The link is not shown if another
 * status filter is set.
 */
export function StartMarking({ rows, search }: StartMarkingProps): ReactNode {
  const assignment = useAssignment().name;
  const ids = rows.flatMap(({ unmarked, grade }) =>
    unmarked.length > 0 && grade.submissionId !== null ? grade.submissionId : [],
  );
  const [id] = ids;
  if (id === undefined || (search.status ?? "unmarked") !== "unmarked") return null;
  return (
    <Link
      to="/assignments/$assignment/submissions/$id"
      params={{ assignment, id }}
      search={{ ...search, page: undefined, status: "unmarked" }}
      className="button primary"
    >
      Mark by hand ({pluralise(ids.length, "turn-in")} left)
    </Link>
  );
}
