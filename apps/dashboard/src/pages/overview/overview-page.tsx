import { Link } from "@tanstack/react-router";
import { ChartColumn, Users } from "lucide-react";
import type { ReactNode } from "react";
import type { Overview } from "#protocol";
import { pluralise } from "#umix";
import { DueLine } from "../../report/deadline.tsx";
import { StudentsLink, WorkbenchLink } from "../../report/links.tsx";
import { useApi } from "../../server/queries.ts";
import { useAssignment } from "../../shell/course.ts";
import { formatNumber, formatPercent } from "../../text/numbers.ts";
import { Badge } from "../../ui/badge.tsx";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Statistic, StatisticRow } from "../../ui/statistic.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { Diagnoses, PassRates } from "./breakdowns.tsx";
import { Histogram } from "./histogram.tsx";
import "./overview.css";
import { TurnInsChart } from "./turn-ins-chart.tsx";

export function OverviewPage(): ReactNode {
  const { name, title, dueAt, timezone, publishedAt } = useAssignment();
  const overview = useApi("getOverview", { params: { assignment: name } });
  const summary = (
    <>
      <code>{name}</code>
      <DueLine dueAt={dueAt} zone={timezone} />
      {publishedAt === null ? (
        <Badge>Grades not published</Badge>
      ) : (
        <Badge tone="good">Grades published</Badge>
      )}
    </>
  );
  return (
    <Page
      title={title}
      summary={summary}
      actions={<WorkbenchLink assignment={name} variant="plain" />}
    >
      <Loaded query={overview}>
        {(data) => (data.counts.students === 0 ? <NoStudents /> : <ClassOverview {...data} />)}
      </Loaded>
    </Page>
  );
}

function NoStudents(): ReactNode {
  const action = (
    <Link to="/people/import" className="button primary">
      Import a roster
    </Link>
  );
  return (
    <div className="card">
      <Empty icon={Users} title="The course has no students yet" action={action}>
        Import the roster, issue the students' sign-in tokens on the People page, and set the
        deadline on the Settings page.
      </Empty>
    </div>
  );
}

function ClassOverview(overview: Overview): ReactNode {
  const { assignment, counts, mean, median, histogram, turnIns } = overview;
  return (
    <>
      <Warnings of={overview} />
      <Counts {...counts} />
      <div className="overview">
        <Diagnoses {...overview} />
        <Card
          title="Grades"
          note={mean !== null && `median ${formatNumber(median)}, mean ${formatNumber(mean)}`}
        >
          {mean === null ? (
            <Empty icon={ChartColumn} title="No grades yet" />
          ) : (
            <Histogram bins={histogram} />
          )}
        </Card>
        <Card title="Turn-ins over time" note={assignment.timezone}>
          {turnIns.length === 0 ? (
            <Empty title="No turn-ins yet" />
          ) : (
            <TurnInsChart buckets={turnIns} dueAt={assignment.dueAt} zone={assignment.timezone} />
          )}
        </Card>
      </div>
      <PassRates tests={overview.tests} />
    </>
  );
}

function Counts({
  students,
  turnedIn,
  missing,
  notDue,
  late,
  pending,
  error,
  submissions,
}: Overview["counts"]): ReactNode {
  const ofClass = (part: number): string => `${formatPercent(part, students)} of the class`;
  const overdue = missing - notDue;
  return (
    <StatisticRow>
      <StudentsLink search={{}}>
        <Statistic
          name="Students"
          value={formatNumber(students)}
          note={pluralise(submissions, "turn-in")}
        />
      </StudentsLink>
      <StudentsLink search={{ status: "turned-in" }}>
        <Statistic name="Turned in" value={formatNumber(turnedIn)} note={ofClass(turnedIn)} />
      </StudentsLink>
      <StudentsLink search={{ status: "missing" }}>
        <Statistic name="Missing" value={formatNumber(overdue)} note={ofClass(overdue)} />
      </StudentsLink>
      {notDue > 0 && (
        <StudentsLink search={{ status: "not-due" }}>
          <Statistic name="Not due yet" value={formatNumber(notDue)} note={ofClass(notDue)} />
        </StudentsLink>
      )}
      <StudentsLink search={{ status: "late" }}>
        <Statistic name="Late" value={formatNumber(late)} note={ofClass(late)} />
      </StudentsLink>
      <StudentsLink search={{ status: "pending" }}>
        <Statistic name="Pending" value={formatNumber(pending)} note="waiting to be graded" />
      </StudentsLink>
      <StudentsLink search={{ status: "error" }}>
        <Statistic
          name="Grading failed"
          value={formatNumber(error)}
          note="no grade until retried"
          tone={error > 0 ? "bad" : undefined}
        />
      </StudentsLink>
    </StatisticRow>
  );
}
