import { getRouteApi, Link } from "@tanstack/react-router";
import { useState, type ReactNode } from "react";
import { diagnosesOf, mayAdjustGradeOf, titleOf, type Submission } from "#protocol";
import { Points } from "../../report/grade-summary.tsx";
import { StudentLink, StudentsLink } from "../../report/links.tsx";
import { LateBadge, StatusBadge } from "../../report/status.tsx";
import { useApi } from "../../server/queries.ts";
import { useAssignment, useCourse, useIsStaff } from "../../shell/course.ts";
import { RedirectToOwningAssignment } from "../../shell/redirect-to-assignment.tsx";
import { Badge } from "../../ui/badge.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Page } from "../../ui/page.tsx";
import { Time } from "../../ui/time.tsx";
import { PreviousNextStudent } from "../students/previous-next-student.tsx";
import { Comments } from "./comments.tsx";
import { Findings } from "./findings.tsx";
import { SubmissionSource } from "./submission-source.tsx";
import { Marking } from "./marking.tsx";
import { FileDetails } from "./file-details.tsx";
import { PublicTests, Rubric } from "./rubric.tsx";
import { SmallestProgram } from "./smallest-program.tsx";
import "./submission.css";
import { Verdict } from "./verdict.tsx";

const route = getRouteApi("/assignments/$assignment/submissions/$id");

export function SubmissionPage(): ReactNode {
  const { id } = route.useParams();
  const submission = useApi("getSubmission", { params: { id } });
  const page = (
    <Loaded query={submission}>
      {(data) => (
        <RedirectToOwningAssignment item={data}>
          <Results submission={data} />
        </RedirectToOwningAssignment>
      )}
    </Loaded>
  );
  return submission.isLoadingError ? <Page title="Turn-in">{page}</Page> : page;
}

function Results({ submission }: { submission: Submission }): ReactNode {
  const { login, number, score, maxScore, withdrawal } = submission;
  const assignment = useAssignment();
  const search = route.useSearch();
  const isStaff = useIsStaff();
  const standing = useApi("getStanding", {
    params: { assignment: submission.assignment, login },
  }).data;
  const counted = standing?.grade?.submissionId;
  const mayMark = mayAdjustGradeOf(login, useCourse().me.person) && assignment.items.length > 0;
  const marks = standing && mayMark && <Marking key={login} standing={standing} />;

  const breadcrumbs = isStaff ? (
    <>
      <StudentsLink search={search} className="wide-only">
        Students
      </StudentsLink>
      <StudentLink login={login}>{standing?.person.name ?? login}</StudentLink>
    </>
  ) : (
    <Link
      to="/assignments/$assignment"
      params={{ assignment: assignment.name }}
      activeOptions={{ exact: true }}
    >
      {assignment.title}
    </Link>
  );
  const summary = (
    <>
      <Time at={submission.receivedAt} zone={assignment.timezone} format="full" />
      <span className="badges">
        <StatusBadge status={submission.status} />
        <LateBadge of={submission} />
        {counted &&
          (counted === submission.id ? (
            <Badge tone="info">Counts</Badge>
          ) : (
            <Badge>Does not count</Badge>
          ))}
        {counted === submission.id && standing?.grade?.overridden && (
          <Badge tone="info">Grade overridden</Badge>
        )}
      </span>
    </>
  );
  const actions = (
    <>
      {score !== undefined && maxScore !== undefined && (
        <span className="headline-score">
          <Points score={score} maxScore={maxScore} />
          {submission.charged && submission.penaltyPercent > 0 && (
            <span className="muted"> before the late penalty</span>
          )}
        </span>
      )}
      {isStaff && <PreviousNextStudent login={login} linksToSubmissions />}
    </>
  );

  return (
    <Page
      title={`Turn-in #${number}`}
      breadcrumbs={breadcrumbs}
      summary={summary}
      actions={actions}
    >
      {withdrawal && (
        <Notice tone="warn" title="Withdrawn: it does not count, and the student cannot see it">
          {withdrawal.comment}
        </Notice>
      )}
      {mayMark && search.status === "unmarked" ? (
        <SourceBesideMarks submission={submission} marks={marks} />
      ) : (
        <>
          {marks}
          <Verdict submission={submission} />
          <Details key={submission.id} submission={submission} />
        </>
      )}
    </Page>
  );
}

/**
 * The layout in which staff step through the turn-ins that still need marking by hand. It does not
 * ask the server to record a run, and it keeps the marks in view while the source scrolls.
 */
function SourceBesideMarks(props: { submission: Submission; marks: ReactNode }): ReactNode {
  const { submission, marks } = props;
  return (
    <div className="columns with-aside ragged source-beside-marks">
      <SubmissionSource submission={submission} showsRecording={false} />
      <div className="stack">
        {marks}
        <Comments key={submission.id} submission={submission} />
        <Link from={route.id} search={(search) => ({ ...search, status: undefined })}>
          Show the whole report
        </Link>
      </div>
    </div>
  );
}

/**
 * Lays out the source and the results. They stand side by side, unless the viewer of a recorded run
 * is shown, which needs the page's whole width.
 */
function Details({ submission }: { submission: Submission }): ReactNode {
  const { report, publicReport, waivedRules = [] } = submission;
  // Recording a run for the viewer costs CPU time on the server. So a failing run is recorded
  // automatically, and any other run only when the user asks.
  const [isRecordingRequested, setIsRecordingRequested] = useState(false);
  const failure = (report ?? publicReport)?.smallestFailingProgram;
  const isWide = isRecordingRequested || Boolean(failure);
  const sourceView = (
    <SubmissionSource
      submission={submission}
      showsRecording={isWide}
      onRecord={() => setIsRecordingRequested(true)}
    />
  );
  return (
    <>
      {isWide && sourceView}
      <div className="columns ragged">
        <div className="stack">
          <Comments submission={submission} />
          <Findings submission={submission} />
          {report?.status === "graded" && <Rubric report={report} waivedRules={waivedRules} />}
          {!report && publicReport && publicReport.tests.length > 0 && (
            <PublicTests tests={publicReport.tests} />
          )}
        </div>
        <div className="stack">
          {!isWide && sourceView}
          <SmallestFailures submission={submission} />
          <FileDetails submission={submission} />
        </div>
      </div>
    </>
  );
}

function SmallestFailures({ submission }: { submission: Submission }): ReactNode {
  const { report, publicReport, fileName } = submission;
  const shown = report ?? publicReport;
  const diagnoses = diagnosesOf(shown ?? {});
  return diagnoses.map((diagnosis, index) => {
    // Reports from release 1.1.0 and earlier have a failing program only for the first mistake.
    const program = index === 0 ? shown?.smallestFailingProgram : diagnosis.replay;
    const mistake = diagnoses.length > 1 ? titleOf(diagnosis) : undefined;
    return (
      program && (
        <SmallestProgram key={index} program={program} kernelName={fileName} mistake={mistake} />
      )
    );
  });
}
