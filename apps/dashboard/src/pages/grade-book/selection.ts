import { isInSection, personMatcher, statusOfGrade, type Grade, type GradeBook } from "#protocol";
import type { GradeBookSearch } from "../../search.ts";
import { sortRows, type SortValue } from "../../text/sorting.ts";

export type BookRow = GradeBook["students"][number];
type BookStatus = NonNullable<GradeBookSearch["status"]>;

/** The filters by status. A student is listed if `test` is true of any of their grades. */
export const STATUS_FILTERS: Record<
  BookStatus,
  { label: string; test: (grade: Grade) => boolean }
> = {
  missing: { label: "Missing", test: (grade) => statusOfGrade(grade) === "missing" },
  excused: { label: "Excused", test: ({ excused }) => excused === true },
  late: { label: "Late", test: ({ lateDays }) => lateDays > 0 },
  pending: { label: "Pending", test: ({ status }) => status === "pending" },
  error: { label: "Grading failed", test: ({ status }) => status === "error" },
  overridden: { label: "Overridden", test: ({ overridden }) => overridden },
};

/**
 * Returns the sort key of an assignment's column. It has a prefix, so that an assignment called
 * `name` or `total` does not clash with those columns.
 */
export const sortKeyOf = (assignment: string): string => `grade.${assignment}`;

function sortValueOf({ assignments }: GradeBook, key = "name"): (row: BookRow) => SortValue {
  const index = assignments.findIndex(({ name }) => sortKeyOf(name) === key);
  if (index >= 0) return ({ grades }) => grades[index]?.score ?? null;
  switch (key) {
    case "login":
    case "section":
    case "total":
    case "percent":
      return (row) => row[key];
    case "late-days":
      return ({ lateDays }) => lateDays.left;
    default:
      return ({ name }) => name;
  }
}

export function filterAndSortRows(book: GradeBook, search: GradeBookSearch): BookRow[] {
  const { q = "", status, section, sort, order } = search;
  const matches = personMatcher(q);
  const filtered = book.students.filter(
    (row) =>
      (status === undefined || row.grades.some(STATUS_FILTERS[status].test)) &&
      (section === undefined || isInSection(row, section)) &&
      matches(row),
  );
  return sortRows(filtered, sortValueOf(book, sort), order === "descending");
}
