import { getRouteApi } from "@tanstack/react-router";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { sectionsOf } from "#protocol";
import { pluralise } from "#umix";
import type { StudentSearch } from "../../search.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Filter } from "../../ui/filter.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { StartRegrade } from "../regrades/start-regrade.tsx";
import { GroupExtension } from "./group-extension.tsx";
import { EmptyList, ListFilters } from "./list-parts.tsx";
import { STATUS_FILTERS } from "./selection.ts";
import { StartMarking } from "./start-marking.tsx";
import { StudentTable } from "./student-table.tsx";
import { useStudents } from "./use-students.ts";

const route = getRouteApi("/assignments/$assignment/students");

export function StudentsPage(): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const { query, all, filtered } = useStudents(search);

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
  const sections = sectionsOf(all);
  const isFiltered = [
    search.q,
    search.status,
    search.diagnosis,
    search.section,
    search.failedTest,
  ].some(Boolean);
  const countPrefix = filtered.length < all.length ? `${formatNumber(filtered.length)} of ` : "";

  return (
    <Page
      title="Students"
      summary={
        <span role="status">
          {query.data ? countPrefix + pluralise(all.length, "student") : "Loading"}
        </span>
      }
      actions={
        filtered.length > 0 && (
          <>
            <StartMarking rows={filtered} search={search} />
            <GroupExtension rows={isFiltered ? filtered : []} />
            {isFiltered && (
              <StartRegrade label="Regrade these" logins={filtered.map((row) => row.login)} />
            )}
          </>
        )
      }
    >
      <Warnings of={query.data} />
      <ListFilters
        statusLabel="Status"
        statuses={STATUS_FILTERS}
        sections={sections}
        search={search}
        onChange={change}
        onClear={isFiltered ? clear : undefined}
      >
        <Filter
          label="Diagnosis"
          noFilterLabel="Any diagnosis"
          options={[...diagnoses].sort(([, a], [, b]) => a.localeCompare(b))}
          value={search.diagnosis}
          onChange={(diagnosis) => change({ diagnosis })}
        />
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
      </ListFilters>
      <Loaded query={query}>
        {() => (
          <div className="card">
            {filtered.length > 0 ? (
              <StudentTable
                rows={filtered}
                hasSections={sections.length > 0}
                search={search}
                change={change}
              />
            ) : (
              <EmptyList isFiltered={isFiltered} />
            )}
          </div>
        )}
      </Loaded>
    </Page>
  );
}
