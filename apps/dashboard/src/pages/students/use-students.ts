import type { UseQueryResult } from "@tanstack/react-query";
import { useMemo } from "react";
import type { ApiResponse, StudentRow } from "#protocol";
import type { StudentSearch } from "../../search.ts";
import { useApi } from "../../server/queries.ts";
import { useAssignment } from "../../shell/course.ts";
import { filterStudents, sortStudents } from "./selection.ts";

interface Students {
  query: UseQueryResult<ApiResponse<"listStudents">>;
  /**
   * The students that the server sent, sorted as the URL specifies. They are the whole class,
   * unless `failedTest` is set.
   */
  all: StudentRow[];
  /** The students in `all` who match the other filters. */
  filtered: StudentRow[];
}

/** The server does not send students in pages, so searching and sorting need no new request. */
export function useStudents(search: StudentSearch): Students {
  const { q, status, diagnosis, section, failedTest, sort = "name", order } = search;
  const query = useApi("listStudents", {
    params: { assignment: useAssignment().name },
    query: { failedTest },
  });
  const rows = query.data?.students;
  const all = useMemo(
    () => sortStudents(rows ?? [], sort, order === "descending"),
    [rows, sort, order],
  );
  const filtered = useMemo(
    () => filterStudents(all, { q, status, diagnosis, section }),
    [all, q, status, diagnosis, section],
  );
  return { query, all, filtered };
}
