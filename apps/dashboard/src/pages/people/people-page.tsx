import { getRouteApi, Link } from "@tanstack/react-router";
import { Check, SearchX, Upload } from "lucide-react";
import { useState, type ReactNode } from "react";
import { personMatcher, ROLES, type ListedPerson } from "#protocol";
import { pluralise } from "#umix";
import { StudentLink } from "../../report/links.tsx";
import type { PeopleSearch } from "../../search.ts";
import { useApi } from "../../server/queries.ts";
import { useMayCall } from "../../shell/course.ts";
import { ROLE_NAMES } from "../../text/labels.ts";
import { Badge } from "../../ui/badge.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Filter } from "../../ui/filter.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import { SearchBox } from "../../ui/search-box.tsx";
import type { Column } from "../../ui/table.tsx";
import { UnconfirmedAccounts } from "./accounts.tsx";
import { IssueTokens } from "./credentials.tsx";
import { ManagePerson } from "./manage-person.tsx";
import { AddPerson } from "./person-form.tsx";

const route = getRouteApi("/people");

const ACCESS_OPTIONS = [
  ["account", "Has a linked account"],
  ["token", "Has a token"],
  ["no-token", "No account or token"],
  ["inactive", "Inactive"],
] as const;

type Row = ListedPerson & { hasAccount: boolean };

const ACCESS_FILTERS: Record<NonNullable<PeopleSearch["access"]>, (person: Row) => boolean> = {
  account: ({ active, hasAccount }) => active && hasAccount,
  token: ({ active, hasToken }) => active && hasToken,
  "no-token": ({ active, hasToken, hasAccount }) => active && !hasToken && !hasAccount,
  inactive: ({ active }) => !active,
};

const COLUMNS: Column<Row>[] = [
  {
    name: "Name",
    cell: ({ role, login, name }) =>
      role === "student" ? <StudentLink login={login}>{name}</StudentLink> : name,
  },
  { name: "Login", className: "wide-only muted", cell: ({ login }) => login },
  { name: "Role", cell: ({ role }) => ROLE_NAMES[role] },
  { name: "Email", className: "wide-only muted", cell: ({ email }) => email },
  { name: "Student id", className: "wide-only muted", cell: ({ studentId }) => studentId },
  { name: "Section", className: "wide-only muted", cell: ({ section }) => section },
  {
    name: "Access",
    cell: ({ active, hasToken, hasAccount }) => {
      if (!active) return <Badge tone="bad">Inactive</Badge>;
      if (hasAccount) return <Badge icon={Check}>Linked account</Badge>;
      return hasToken ? (
        <Badge icon={Check}>Token</Badge>
      ) : (
        <Badge tone="warn">No account or token</Badge>
      );
    },
  },
];

export function PeoplePage(): ReactNode {
  const { q = "", role, access, page = 1 } = route.useSearch();
  const navigate = route.useNavigate();
  const list = useApi("listPeople", {});
  // Each entry links a campus sign-in or a Canvas or Moodle account to a person in the course.
  const accountLinks = useApi("listAccounts", {}).data?.accounts ?? [];
  const mayChange = useMayCall("updatePerson");
  const [managedLogin, setManagedLogin] = useState<string | null>(null);

  const change = (changes: PeopleSearch): void =>
    void navigate({
      search: (current) => ({ ...current, page: undefined, ...changes }),
      replace: true,
      resetScroll: false,
    });

  const linkedLogins = new Set(
    accountLinks.filter(({ state }) => state === "tied").map(({ login }) => login),
  );
  const people = (list.data?.people ?? []).map((person) => ({
    ...person,
    hasAccount: linkedLogins.has(person.login),
  }));
  const matches = personMatcher(q);
  const rows = people.filter(
    (person) =>
      (!role || person.role === role) &&
      (!access || ACCESS_FILTERS[access](person)) &&
      matches(person),
  );
  const students = people.filter((person) => person.active && person.role === "student");
  const managed = people.find(({ login }) => login === managedLogin);

  const manage: Column<Row> = {
    name: "Actions",
    className: "actions",
    cell: ({ login, name }) => (
      <button
        type="button"
        className="button quiet"
        aria-label={`Manage ${name}`}
        onClick={() => setManagedLogin(login)}
      >
        Manage
      </button>
    ),
  };
  const actions = (
    <>
      <AddPerson />
      <IssueTokens studentsWithoutToken={students.filter(({ hasToken }) => !hasToken).length} />
      <Link to="/people/import" className="button primary">
        <Upload /> Import a roster
      </Link>
    </>
  );

  return (
    <Page
      title="People"
      summary={
        list.data
          ? `${pluralise(students.length, "student")}, and ${people.filter((person) => person.active).length - students.length} on the staff`
          : "Loading"
      }
      actions={mayChange && actions}
    >
      {mayChange && <UnconfirmedAccounts accountLinks={accountLinks} people={people} />}
      <div className="row">
        <SearchBox
          label="Search by name, login, email or id"
          value={q}
          onChange={(next) => change({ q: next })}
        />
        <Filter
          label="Role"
          noFilterLabel="Any role"
          options={ROLES.map((each) => [each, ROLE_NAMES[each]])}
          value={role}
          onChange={(next) => change({ role: next })}
        />
        <Filter
          label="Access"
          noFilterLabel="Any access"
          options={[...ACCESS_OPTIONS]}
          value={access}
          onChange={(next) => change({ access: next })}
        />
      </div>
      <Loaded query={list}>
        {() => (
          <div className="card">
            {rows.length === 0 ? (
              <Empty icon={SearchX} title="Nobody matches" />
            ) : (
              <PagedTable
                name="People"
                columns={mayChange ? [...COLUMNS, manage] : COLUMNS}
                rows={rows}
                rowKey={({ login }) => login}
                page={page}
                onPage={(next) => change({ page: next })}
              />
            )}
          </div>
        )}
      </Loaded>
      {managed && <ManagePerson person={managed} onClose={() => setManagedLogin(null)} />}
    </Page>
  );
}
