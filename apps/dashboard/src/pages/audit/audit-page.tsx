import { getRouteApi, Link } from "@tanstack/react-router";
import { Download, ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { findSetting, type AuditEntry } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { useCourse } from "../../shell/course.ts";
import { Change } from "../../ui/change.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Filter } from "../../ui/filter.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { saveFile } from "../../ui/save-file.ts";
import { SearchBox } from "../../ui/search-box.tsx";
import { Table, type Column } from "../../ui/table.tsx";
import { Time } from "../../ui/time.tsx";
import "./audit.css";
import { fieldChanges } from "./field-changes.ts";
import { ChangedGrades } from "./changed-grades.tsx";

const route = getRouteApi("/audit");

const COLUMNS: Column<AuditEntry>[] = [
  { name: "When", className: "muted", cell: ({ at }) => <Time at={at} /> },
  {
    name: "Who",
    className: "nowrap",
    cell: ({ actor }) =>
      actor ?? (
        <span
          className="muted"
          title="The server or a command on its machine made this change, or the person who made it was erased."
        >
          system or erased user
        </span>
      ),
  },
  { name: "What", className: "nowrap", cell: ({ action }) => <code>{action}</code> },
  {
    name: "Applies to",
    className: "nowrap",
    cell: ({ assignment, subject }) => [subject, assignment].filter(Boolean).join(", "),
  },
  {
    name: "Before and after",
    className: "field-changes small",
    cell: ({ before, after, moves }) => (
      <>
        {fieldChanges(before, after).map(({ field, ...change }) => (
          <span key={field} className="field-change">
            <span className="muted">{findSetting(field)?.label ?? field}</span>{" "}
            <Change {...change} />
          </span>
        ))}
        <ChangedGrades moves={moves} />
      </>
    ),
  },
];

export function AuditPage(): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const { assignments } = useCourse();
  const { q, ...filter } = search;
  const log = useApi("listAudit", { query: { ...filter, search: q } });
  const change = (changes: typeof search): void =>
    void navigate({ search: { ...search, before: undefined, ...changes }, replace: true });

  const downloadButton = (
    <button
      type="button"
      className="button"
      disabled={!log.data}
      onClick={() => saveFile("audit.json", JSON.stringify(log.data?.entries, null, 2))}
    >
      <Download /> Download these entries
    </button>
  );
  return (
    <Page title="Audit log" summary="Every change by staff, newest first." actions={downloadButton}>
      <div className="row">
        <SearchBox
          label="Search by name, login, email or id"
          value={q ?? search.login ?? ""}
          onChange={(typed) => change({ q: typed, login: undefined })}
        />
        <Filter
          label="Filter by assignment"
          noFilterLabel="Any assignment"
          options={assignments.map(({ name }) => [name, name])}
          value={search.assignment}
          onChange={(assignment) => change({ assignment })}
        />
      </div>
      <Loaded query={log}>
        {({ entries, next }) => (
          <div className="card">
            {entries.length === 0 ? (
              <Empty icon={ScrollText} title="No entries were found" />
            ) : (
              <Table name="Changes" columns={COLUMNS} rows={entries} rowKey={({ id }) => id} />
            )}
            {(next !== null || search.before !== undefined) && (
              <div className="table-foot row end">
                <Link
                  to="/audit"
                  search={{ ...search, before: undefined }}
                  className="button compact"
                  disabled={search.before === undefined}
                >
                  Newest
                </Link>
                <Link
                  to="/audit"
                  search={{ ...search, before: next ?? undefined }}
                  className="button compact"
                  disabled={next === null}
                >
                  Older
                </Link>
              </div>
            )}
          </div>
        )}
      </Loaded>
    </Page>
  );
}
