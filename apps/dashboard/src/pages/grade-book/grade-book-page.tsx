import { getRouteApi } from "@tanstack/react-router";
import { SearchX } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { GradeBook, GradeExport } from "#protocol";
import { count } from "#umix";
import type { BookSearch } from "../../search.ts";
import { useApi } from "../../server/queries.ts";
import { useMay } from "../../shell/course.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Empty } from "../../ui/empty.tsx";
import { Filter } from "../../ui/filter.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { SearchBox } from "../../ui/search-box.tsx";
import { BookExport, SavedExport } from "./book-export.tsx";
import { BookTable } from "./book-table.tsx";
import { CourseSettings } from "./course-settings.tsx";
import { selectRows, STATUS_FILTERS, type StatusFilter } from "./selection.ts";

const route = getRouteApi("/grade-book");

const STATUSES = Object.entries(STATUS_FILTERS).map(
  ([status, { label }]) => [status as StatusFilter, label] as const,
);

function describeTotal({ assignments }: GradeBook): string {
  const most = assignments.reduce((sum, { maxScore }) => sum + maxScore, 0);
  return `The total is out of ${formatNumber(most)}, and a missing grade counts as 0 in it. The percent is the weighted mean of the grades that have a number, so it leaves a missing one out.`;
}

export function GradeBookPage(): ReactNode {
  const book = useApi("getGradeBook", {});
  const [saved, setSaved] = useState<GradeExport | null>(null);
  const actions = (
    <>
      {useMay("updateCourseSettings") && <CourseSettings />}
      <BookExport onSaved={setSaved} />
    </>
  );
  return (
    <Page title="Grade book" summary={book.data && describeTotal(book.data)} actions={actions}>
      {saved && <SavedExport saved={saved} />}
      <Loaded query={book}>{(data) => <Book book={data} />}</Loaded>
    </Page>
  );
}

/** The search, the order and the page are kept in the address, so that Back finds them again. */
function Book({ book }: { book: GradeBook }): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const change = (changes: BookSearch): void =>
    void navigate({
      search: (current) => ({ ...current, page: undefined, ...changes }),
      replace: true,
      resetScroll: false,
    });
  const clear = (): void => void navigate({ search: { sort: search.sort, order: search.order } });

  const rows = selectRows(book, search);
  const sections = [...new Set(book.students.flatMap(({ section }) => section ?? []))].sort();
  const isFiltered = [search.q, search.status, search.section].some(Boolean);
  const shown = isFiltered ? `${formatNumber(rows.length)} of ` : "";

  return (
    <>
      <div className="row">
        <SearchBox
          label="Search by name, login, email or id"
          value={search.q ?? ""}
          onChange={(q) => change({ q })}
        />
        <Filter
          label="Status in any assignment"
          any="Any status"
          options={STATUSES}
          value={search.status}
          onChange={(status) => change({ status })}
        />
        {sections.length > 0 && (
          <Filter
            label="Section"
            any="Any section"
            options={sections.map((name) => [name, name])}
            value={search.section}
            onChange={(section) => change({ section })}
          />
        )}
        {isFiltered && (
          <button type="button" className="button quiet" onClick={clear}>
            Clear filters
          </button>
        )}
        <span role="status" className="muted">
          {shown + count(book.students.length, "student")}
        </span>
      </div>
      <div className="card">
        {rows.length > 0 ? (
          <BookTable
            assignments={book.assignments}
            rows={rows}
            hasSections={sections.length > 0}
            search={search}
            change={change}
          />
        ) : (
          <Empty
            icon={SearchX}
            title={isFiltered ? "No student matches" : "The course has no students yet"}
          />
        )}
      </div>
    </>
  );
}
