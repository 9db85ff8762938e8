import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { maxScoreForStudent, type StudentAssignment } from "#protocol";
import { DueLine } from "../../report/deadline.tsx";
import { SavedDraftReminder } from "../../report/draft-not-turned-in.tsx";
import { Points } from "../../report/grade-summary.tsx";
import { WorkbenchLink } from "../../report/links.tsx";
import { useApi } from "../../server/queries.ts";
import { useCourse } from "../../shell/course.ts";
import { LOCAL_ZONE } from "../../text/times.ts";
import { Badge } from "../../ui/badge.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { RelativeTime, Time, useServerNow } from "../../ui/time.tsx";
import { TONE_ICONS } from "../../ui/tone.ts";
import "./home.css";
import { NotificationLinks } from "./notification-links.tsx";
import { hasOpened, stateBadgeOf } from "./state.ts";

/** A student's home page. It lists every assignment with its deadline, state, grade and news. */
export function HomePage(): ReactNode {
  const { person } = useCourse().me;
  const list = useApi("listOwnStandings", {});
  const lateDays = list.data?.standings[0]?.lateDays;
  const summary = (
    <>
      <span>
        {person.name} ({person.login})
      </span>
      {lateDays !== undefined && lateDays.allowed > 0 && (
        <span>
          Late days: {lateDays.left} of {lateDays.allowed} left
        </span>
      )}
    </>
  );
  return (
    <div className="narrow">
      <Page title="Your assignments" summary={summary}>
        <Loaded query={list}>
          {({ standings }) => (
            <ul className="card divided" aria-label="Assignments">
              {standings.map((standing) => (
                <AssignmentRow key={standing.assignment.name} standing={standing} />
              ))}
            </ul>
          )}
        </Loaded>
      </Page>
    </div>
  );
}

function AssignmentRow({ standing }: { standing: StudentAssignment }): ReactNode {
  const { assignment, deadline, grade, news = [] } = standing;
  const { name, title, opensAt } = assignment;
  const now = useServerNow();
  const { label, tone } = stateBadgeOf(standing, now);
  return (
    <li className="home-row padded">
      <div className="stack tight">
        <h2>
          <Link to="/assignments/$assignment" params={{ assignment: name }}>
            {title}
          </Link>{" "}
          <code className="muted">{name}</code>
        </h2>
        <div className="muted">
          {opensAt !== null && !hasOpened(assignment, now) && (
            <div>
              Opens <Time at={opensAt} format="full" /> (<RelativeTime at={opensAt} />)
            </div>
          )}
          <DueLine dueAt={deadline.dueAt} zone={LOCAL_ZONE} />
          {deadline.extended && ", with your extension"}
        </div>
        <NotificationLinks assignment={name} news={news} />
        {standing.closedBecause === null && <SavedDraftReminder standing={standing} />}
      </div>
      <div className="row">
        {grade !== undefined && grade.score !== null && (
          <Points score={grade.score} maxScore={maxScoreForStudent(standing)} />
        )}
        <Badge tone={tone} icon={TONE_ICONS[tone]} wraps>
          {label}
        </Badge>
      </div>
      {hasOpened(assignment, now) && (
        <WorkbenchLink
          assignment={name}
          variant={standing.closedBecause === null ? "primary" : "plain"}
        />
      )}
    </li>
  );
}
