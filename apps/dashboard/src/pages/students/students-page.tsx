import { getRouteApi } from "@tanstack/react-router";
import { SearchX, X } from "lucide-react";
import type { ReactNode } from "react";
import { count } from "#umix";
import type { StudentSearch } from "../../search.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Empty } from "../../ui/empty.tsx";
import { Filter } from "../../ui/filter.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { SearchBox } from "../../ui/search-box.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { StartRegrade } from "../regrades/start-regrade.tsx";
import { GroupExtension } from "./group-extension.tsx";
import { STATUS_FILTERS, type StatusFilter } from "./selection.ts";
import { StudentTable } from "./student-table.tsx";
import { useStudents } from "./use-students.ts";

const route = getRouteApi("/assignments/$assignment/students");

const STATUSES = Object.entries(STATUS_FILTERS).map(
  ([status, { label }]) => [status as StatusFilter, label] as const,
);

export function StudentsPage(): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const { query, all, selected } = useStudents(search);

  const change = (changes: StudentSearch): void =>
    void navigate({
      search: (current) => ({ ...current, page: undefined, ...changes }),
      replace: true,
      resetScroll: false,
    });
  const clear = (): void => void navigate({ search: { sort: search.sort, order: search.order } });

  const diagnoses = new Map(
    all.flatMap(({ diagnosis }) => (diagnosis ? [[diagnosis.id, diagnosis.title] as const] : [])),
  );
  const sections = [...new Set(all.flatMap(({ section }) => section ?? []))].sort();
  const isFiltered = [
    search.q,
    search.status,
    search.diagnosis,
    search.section,
    search.failedTest,
  ].some(Boolean);
  const shown = selected.length < all.length ? `${formatNumber(selected.length)} of ` : "";

  return (
    <Page
      title="Students"
      summary={
        <span role="status">{query.data ? shown + count(all.length, "student") : "Loading"}</span>
      }
      actions={
        isFiltered &&
        selected.length > 0 && (
          <>
            <GroupExtension rows={selected} />
            <StartRegrade label="Regrade these" logins={selected.map((row) => row.login)} />
          </>
        )
      }
    >
      <Warnings of={query.data} />
      <div className="row">
        <SearchBox
          label="Search by name, login, email or id"
          value={search.q ?? ""}
          onChange={(q) => change({ q })}
        />
        <Filter
          label="Status"
          any="Any status"
          options={STATUSES}
          value={search.status}
          onChange={(status) => change({ status })}
        />
        <Filter
          label="Diagnosis"
          any="Any diagnosis"
          options={[...diagnoses].sort(([, a], [, b]) => a.localeCompare(b))}
          value={search.diagnosis}
          onChange={(diagnosis) => change({ diagnosis })}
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
        {search.failedTest !== undefined && (
          <button
            type="button"
            className="button"
            title="Remove this filter"
            onClick={() => change({ failedTest: undefined })}
          >
            <span className="clipped">Did not pass: {search.failedTest}</span> <X />
          </button>
        )}
        {isFiltered && (
          <button type="button" className="button quiet" onClick={clear}>
            Clear filters
          </button>
        )}
      </div>
      <Loaded query={query}>
        {() => (
          <div className="card">
            {selected.length > 0 ? (
              <StudentTable
                rows={selected}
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
        )}
      </Loaded>
    </Page>
  );
}
