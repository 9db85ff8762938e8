/** The parts that an assignment's list of students and the grade book have in common. */
import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { Empty } from "../../ui/empty.tsx";
import { Filter } from "../../ui/filter.tsx";
import { SearchBox } from "../../ui/search-box.tsx";
import type { Column } from "../../ui/table.tsx";

interface ListSearch<Status extends string> {
  q?: string;
  status?: Status;
  section?: string;
}

interface ListFiltersProps<Status extends string> {
  statusLabel: string;
  statuses: Record<Status, { label: string }>;
  sections: string[];
  search: ListSearch<Status>;
  onChange: (changes: ListSearch<Status>) => void;
  /** Clears every filter. This prop is undefined if no filter is set. */
  onClear: (() => void) | undefined;
  /** Further filters. */
  children?: ReactNode;
}

export function ListFilters<Status extends string>(props: ListFiltersProps<Status>): ReactNode {
  const { statusLabel, statuses, sections, search, onChange, onClear, children } = props;
  return (
    <div className="row">
      <SearchBox
        label="Search by name, login, email or id"
        value={search.q ?? ""}
        onChange={(q) => onChange({ q })}
      />
      <Filter
        label={statusLabel}
        noFilterLabel="Any status"
        options={(Object.keys(statuses) as Status[]).map((key) => [key, statuses[key].label])}
        value={search.status}
        onChange={(status) => onChange({ status })}
      />
      {sections.length > 0 && (
        <Filter
          label="Section"
          noFilterLabel="Any section"
          options={sections.map((name) => [name, name])}
          value={search.section}
          onChange={(section) => onChange({ section })}
        />
      )}
      {children}
      {onClear && (
        <button type="button" className="button quiet" onClick={onClear}>
          Clear filters
        </button>
      )}
    </div>
  );
}

export function EmptyList({ isFiltered }: { isFiltered: boolean }): ReactNode {
  const title = isFiltered ? "No student matches" : "The course has no students yet";
  return <Empty icon={SearchX} title={title} />;
}

interface Sorting<Key extends string> {
  sort?: Key;
  order?: "descending";
}

/**
 * Returns a function that gives a column's `sort` property for a sort key. By default a list is
 * sorted by name.
 */
export function createSortBy<Key extends string>(
  { sort: current, order }: Sorting<Key>,
  onChange: (changes: Sorting<Key>) => void,
): (sort: Key) => Column<unknown>["sort"] {
  return (sort) => {
    const direction = (current ?? "name") === sort ? (order ?? "ascending") : undefined;
    return {
      direction,
      toggle: () => onChange({ sort, order: direction === "ascending" ? "descending" : undefined }),
    };
  };
}
