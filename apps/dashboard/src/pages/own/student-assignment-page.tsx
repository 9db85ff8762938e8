import type { ReactNode } from "react";
import { commentsOnAdjustments, type StudentAssignment } from "#protocol";
import { pluralise } from "#umix";
import { describePolicy } from "../../report/deadline.tsx";
import { SavedDraftReminder } from "../../report/draft-not-turned-in.tsx";
import { GradeSummary } from "../../report/grade-summary.tsx";
import { History } from "../../report/history.tsx";
import { SubmissionLink, WorkbenchLink } from "../../report/links.tsx";
import { ReceiptButton } from "../../report/receipt.tsx";
import { useApi } from "../../server/queries.ts";
import { useCourse } from "../../shell/course.ts";
import { formatTime, LOCAL_ZONE } from "../../text/times.ts";
import { Badge } from "../../ui/badge.tsx";
import { Card } from "../../ui/card.tsx";
import { Fact, Facts } from "../../ui/facts.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Page } from "../../ui/page.tsx";
import { RelativeTime, Time, useServerNow } from "../../ui/time.tsx";
import { NotificationLinks } from "../home/notification-links.tsx";
import { hasOpened } from "../home/state.ts";
import { OwnRequests } from "../requests/own-requests.tsx";
import { CommandLineSteps } from "./tools.tsx";
import { TurnIn } from "./turn-in.tsx";

/** The page that a student sees for one assignment. */
export function StudentAssignmentPage(): ReactNode {
  const { me, assignment } = useCourse();
  const now = useServerNow();
  // A standing is one student's turn-ins, deadline and grade for one assignment.
  const standing = useApi("getStanding", {
    params: { assignment: assignment.name, login: me.person.login },
  });
  return (
    <div className="narrow">
      <Page
        title={assignment.title}
        actions={
          hasOpened(assignment, now) && (
            <WorkbenchLink assignment={assignment.name} variant="primary" />
          )
        }
        summary={
          <>
            <code>{assignment.name}</code>{" "}
            <span>
              {me.person.name} ({me.person.login})
            </span>
          </>
        }
      >
        <Loaded query={standing}>
          {(data) => (
            <>
              <NotificationLinks
                assignment={assignment.name}
                news={data.news?.filter(({ kind }) => kind !== "grade") ?? []}
              />
              {data.closedBecause === null && <SavedDraftReminder standing={data} />}
              <div className="columns">
                {data.grade ? <OwnGrade standing={data} /> : <TurnIn standing={data} />}
                <Deadline standing={data} />
              </div>
              {data.grade && <OwnRequests standing={data} />}
              <History
                standing={data}
                renderActions={(submission) => (
                  <ReceiptButton submission={submission} variant="quiet" />
                )}
              />
              <CommandLineSteps assignment={data.assignment} isOpen={data.closedBecause === null} />
            </>
          )}
        </Loaded>
      </Page>
    </div>
  );
}

function OwnGrade({ standing }: { standing: StudentAssignment }): ReactNode {
  const { adjustments, otherComments = [] } = standing;
  const comments = commentsOnAdjustments(adjustments);
  return (
    <Card title="Your grade">
      <GradeSummary standing={standing} />
      {comments.length > 0 && (
        <Facts>
          <Fact name="From staff">
            <span className="prose">{comments.join("\n")}</span>
          </Fact>
        </Facts>
      )}
      {otherComments.map((turnIn) => (
        <Notice key={turnIn.id} tone="info">
          <p>
            Staff left {pluralise(turnIn.count, "comment")} on{" "}
            <SubmissionLink id={turnIn.id}>turn-in #{turnIn.number}</SubmissionLink>. Your grade is
            not based on that turn-in.
          </p>
        </Notice>
      ))}
    </Card>
  );
}

function Deadline({ standing }: { standing: StudentAssignment }): ReactNode {
  const { assignment, deadline, closedBecause, lateDays } = standing;
  const { opensAt, timezone, publishedAt } = assignment;
  const { dueAt, closesAt, extended } = deadline;
  const isExtensionCutShort =
    extended &&
    dueAt !== null &&
    publishedAt !== null &&
    Date.parse(dueAt) > Date.parse(publishedAt);
  return (
    <Card
      title="Deadline"
      note={publishedAt === null && dueAt && <RelativeTime at={dueAt} />}
      actions={extended && <Badge tone="info">Extended for you</Badge>}
    >
      {publishedAt !== null && (
        <Notice tone="neutral" title="Turn-ins are closed">
          {closedBecause}
          {isExtensionCutShort && " To use your extension, send your file to the staff."}
        </Notice>
      )}
      <Facts>
        {opensAt && (
          <Fact name="Opens">
            <InBothZones at={opensAt} courseZone={timezone} />
          </Fact>
        )}
        <Fact name="Due">
          {dueAt ? <InBothZones at={dueAt} courseZone={timezone} /> : "No deadline has been set."}
        </Fact>
        {closesAt && (
          <Fact name="Closes">
            <InBothZones at={closesAt} courseZone={timezone} />
          </Fact>
        )}
        {lateDays.allowed > 0 && (
          <Fact name="Late days">
            {lateDays.left} of {lateDays.allowed} left. {standing.lateDayRule}
          </Fact>
        )}
      </Facts>
      <p className="muted small">{describePolicy({ ...assignment, dueAt })}</p>
    </Card>
  );
}

function InBothZones({ at, courseZone }: { at: string; courseZone: string }): ReactNode {
  const zones = [
    [LOCAL_ZONE, "your time"],
    [courseZone, "course time"],
  ] as const;
  if (formatTime(at, courseZone, "full") === formatTime(at, LOCAL_ZONE, "full"))
    return (
      <strong>
        <Time at={at} format="full" />
      </strong>
    );
  return zones.map(([zone, name]) => (
    <div key={name}>
      <strong>
        <Time at={at} zone={zone} format="full" />
      </strong>{" "}
      <span className="muted small">{name}</span>
    </div>
  ));
}
