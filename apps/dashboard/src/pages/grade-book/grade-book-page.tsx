import { getRouteApi } from "@tanstack/react-router";
import { useState, type ReactNode } from "react";
import { sectionsOf, type GradeBook, type GradeExport } from "#protocol";
import { pluralise } from "#umix";
import type { GradeBookSearch } from "../../search.ts";
import { useApi } from "../../server/queries.ts";
import { useMayCall } from "../../shell/course.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { EmptyList, ListFilters } from "../students/list-parts.tsx";
import { BookExport, SavedExport } from "./book-export.tsx";
import { BookTable } from "./book-table.tsx";
import { CourseSettings } from "./course-settings.tsx";
import { filterAndSortRows, STATUS_FILTERS } from "./selection.ts";

const route = getRouteApi("/grade-book");

function describeTotal({ assignments }: GradeBook): string {
  const maxTotal = assignments.reduce((sum, { maxScore }) => sum + maxScore, 0);
  return `The total is out of ${formatNumber(maxTotal)}, and a missing grade counts as 0 in it. The percent is a weighted average that leaves out assignments with no score, such as missing or excused ones.`;
}

export function GradeBookPage(): ReactNode {
  const book = useApi("getGradeBook", {});
  const [saved, setSaved] = useState<GradeExport | null>(null);
  const actions = (
    <>
      {useMayCall("updateCourseSettings") && <CourseSettings />}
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

/**
 * The search text, sort order and page number are kept in the URL, so that they are restored when
 * the user returns to this page with the browser's Back button.
 */
function Book({ book }: { book: GradeBook }): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const change = (changes: GradeBookSearch): void =>
    void navigate({
      search: (current) => ({ ...current, page: undefined, ...changes }),
      replace: true,
      resetScroll: false,
    });
  const clear = (): void => void navigate({ search: { sort: search.sort, order: search.order } });

  const rows = filterAndSortRows(book, search);
  const sections = sectionsOf(book.students);
  const isFiltered = [search.q, search.status, search.section].some(Boolean);
  const shown = isFiltered ? `${formatNumber(rows.length)} of ` : "";

  return (
    <>
      <ListFilters
        statusLabel="Status in any assignment"
        statuses={STATUS_FILTERS}
        sections={sections}
        search={search}
        onChange={change}
        onClear={isFiltered ? clear : undefined}
      >
        <span role="status" className="muted">
          {shown + pluralise(book.students.length, "student")}
        </span>
      </ListFilters>
      <div className="card">
        {rows.length > 0 ? (
          <BookTable
            assignments={book.assignments}
            rows={rows}
            hasSections={sections.length > 0}
            searchParams={search}
            onSearchParamsChange={change}
          />
        ) : (
          <EmptyList isFiltered={isFiltered} />
        )}
      </div>
    </>
  );
}
