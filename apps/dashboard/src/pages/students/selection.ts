import { isInSection, personMatcher, statusOfGrade, type StudentRow } from "#protocol";
import type { StudentSearch } from "../../search.ts";
import { sortRows, type SortValue } from "../../text/sorting.ts";

type StatusFilter = NonNullable<StudentSearch["status"]>;
type SortKey = NonNullable<StudentSearch["sort"]>;

export const STATUS_FILTERS: Record<
  StatusFilter,
  { label: string; test: (row: StudentRow) => boolean }
> = {
  "turned-in": { label: "Turned in", test: (row) => row.submissionCount > 0 },
  missing: { label: "Missing", test: (row) => statusOfGrade(row.grade) === "missing" },
  "not-due": { label: "Not due yet", test: (row) => row.grade.notDue === true },
  excused: { label: "Excused", test: (row) => row.grade.excused === true },
  late: { label: "Late", test: (row) => row.grade.lateDays > 0 },
  rejected: { label: "Rejected", test: (row) => row.rejected },
  pending: { label: "Pending", test: (row) => row.grade.status === "pending" },
  error: { label: "Grading failed", test: (row) => row.grade.status === "error" },
  extended: { label: "Extended", test: (row) => row.extended },
  overridden: { label: "Overridden", test: (row) => row.grade.overridden },
  unmarked: { label: "Needs hand marking", test: (row) => row.unmarked.length > 0 },
};

const SORT_VALUES: Record<SortKey, (row: StudentRow) => SortValue> = {
  name: (row) => row.name,
  login: (row) => row.login,
  section: (row) => row.section,
  grade: (row) => row.grade.score,
  diagnosis: (row) => row.diagnosis?.title ?? null,
  "turn-ins": (row) => row.submissionCount,
  last: (row) => (row.lastReceivedAt === null ? null : Date.parse(row.lastReceivedAt)),
};

/** Sorts the students. Those with equal values stay in the server's order, which is by login. */
export function sortStudents(
  rows: readonly StudentRow[],
  sort: SortKey,
  descending: boolean,
): StudentRow[] {
  return sortRows(rows, SORT_VALUES[sort], descending);
}

export function filterStudents(rows: readonly StudentRow[], search: StudentSearch): StudentRow[] {
  const { q = "", status, diagnosis, section } = search;
  const matches = personMatcher(q);
  return rows.filter(
    (row) =>
      (status === undefined || STATUS_FILTERS[status].test(row)) &&
      (diagnosis === undefined || row.diagnosis?.id === diagnosis) &&
      (section === undefined || isInSection(row, section)) &&
      matches(row),
  );
}
