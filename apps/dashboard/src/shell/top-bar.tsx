import { Link, useMatches, useNavigate } from "@tanstack/react-router";
import { CircleUser } from "lucide-react";
import type { ReactNode } from "react";
import { useCourse, useIsStaff } from "./course.ts";
import logo from "./logo.svg";

export function TopBar(): ReactNode {
  const { me, assignments, assignment } = useCourse();
  const navigate = useNavigate();
  const isStaff = useIsStaff();

  return (
    <header className="top-bar">
      <button
        type="button"
        className="button skip"
        onClick={() => document.getElementById("page")?.focus()}
      >
        Skip to main content
      </button>
      <Link to="/" className="brand">
        <img src={logo} alt="" width="22" height="22" />
        Umix Grader
      </Link>
      {isStaff && assignments.length > 1 && (
        <select
          aria-label="Assignment"
          value={assignment.name}
          onChange={(event) =>
            void navigate({
              to: "/assignments/$assignment",
              params: { assignment: event.target.value },
            })
          }
        >
          {assignments.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      )}
      {isStaff ? (
        <Tabs assignment={assignment.name} />
      ) : (
        <Link to="/" className="button quiet home">
          Your assignments
        </Link>
      )}
      <Link
        to="/account"
        className="button quiet account"
        aria-label={`Account of ${me.person.name}`}
      >
        <CircleUser />
        <span className="wide-only">{me.person.name}</span>
      </Link>
    </header>
  );
}

function Tabs({ assignment }: { assignment: string }): ReactNode {
  const params = { assignment };
  const isSubmissionPage = useMatches({
    select: (matches) => matches.at(-1)?.routeId === "/assignments/$assignment/submissions/$id",
  });
  return (
    <nav className="tabs" aria-label="Main">
      <TabGroup name={`Assignment ${assignment}`}>
        <Link to="/assignments/$assignment" params={params} activeOptions={{ exact: true }}>
          Overview
        </Link>
        <Link
          to="/assignments/$assignment/students"
          params={params}
          aria-current={isSubmissionPage || undefined}
        >
          Students
        </Link>
        <Link to="/assignments/$assignment/grades" params={params}>
          Grades
        </Link>
        <Link to="/assignments/$assignment/regrades" params={params}>
          Regrades
        </Link>
        <Link to="/assignments/$assignment/similarity" params={params}>
          Similarity
        </Link>
        <Link to="/assignments/$assignment/settings" params={params}>
          Settings
        </Link>
      </TabGroup>
      <TabGroup name="Whole course">
        <Link to="/grade-book">Grade book</Link>
        <Link to="/requests">Regrade requests</Link>
        <Link to="/people">People</Link>
      </TabGroup>
      <TabGroup name="Setup and records">
        <Link to="/course-site">Course site</Link>
        <Link to="/graders">Graders</Link>
        <Link to="/operations">Operations</Link>
        <Link to="/audit">Audit log</Link>
      </TabGroup>
    </nav>
  );
}

function TabGroup({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <div className="tab-group" role="group" aria-label={name}>
      <span className="tab-group-name" aria-hidden="true">
        {name}
      </span>
      {children}
    </div>
  );
}
