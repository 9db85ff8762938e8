import { getRouteApi, Link } from "@tanstack/react-router";
import { type ReactNode } from "react";
import type { RegradeRequest, StudentAssignment, Submission } from "#protocol";
import { GradeSummary } from "../../report/grade-summary.tsx";
import { StudentLink, SubmissionLink } from "../../report/links.tsx";
import { useApi } from "../../server/queries.ts";
import { useIsStaff } from "../../shell/course.ts";
import { RedirectToOwningAssignment } from "../../shell/redirect-to-assignment.tsx";
import { Card } from "../../ui/card.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Page } from "../../ui/page.tsx";
import { Adjustments } from "../student/adjustments.tsx";
import { Findings } from "../submission/findings.tsx";
import { SubmissionSource } from "../submission/submission-source.tsx";
import "../submission/submission.css";
import { TestRow } from "../submission/test-row.tsx";
import { Verdict } from "../submission/verdict.tsx";
import { RequestState } from "./request-table.tsx";
import { Thread } from "./thread.tsx";

const route = getRouteApi("/assignments/$assignment/requests/$id");

export function RequestPage(): ReactNode {
  const request = useApi("getRequest", { params: { id: Number(route.useParams().id) } });
  const page = (
    <Loaded query={request}>
      {(data) => (
        <RedirectToOwningAssignment item={data}>
          <Request request={data} />
        </RedirectToOwningAssignment>
      )}
    </Loaded>
  );
  return request.isLoadingError ? <Page title="Regrade request">{page}</Page> : page;
}

function Request({ request }: { request: RegradeRequest }): ReactNode {
  const { id, assignment, login, name, topic, submissionId } = request;
  const isStaff = useIsStaff();
  const standing = useApi("getStanding", { params: { assignment, login } }).data;
  const canViewSubmission = isStaff || standing?.submissions.some((one) => one.id === submissionId);
  return (
    <Page
      title={`Request ${id}`}
      breadcrumbs={isStaff && <Link to="/requests">Requests</Link>}
      summary={
        <>
          <span>
            {name}, about {topic ?? "the grade"} in {assignment}
          </span>{" "}
          <RequestState request={request} />
        </>
      }
    >
      <div className="columns ragged">
        <Thread key={id} request={request} standing={standing} />
        <div className="stack">
          {standing?.grade && (
            <Card title="Grade">
              <GradeSummary standing={standing} />
            </Card>
          )}
          {standing && isStaff && <Adjustments standing={standing} />}
        </div>
      </div>
      {submissionId !== null && standing && canViewSubmission && (
        <RequestedTurnIn id={submissionId} topic={topic} standing={standing} />
      )}
    </Page>
  );
}

/** Identifies the turn-in whose report is shown. The grade may no longer be based on it. */
function TurnInNotice({
  submission,
  standing,
}: {
  submission: Submission;
  standing: StudentAssignment;
}): ReactNode {
  const { id, number, fileName, assignment, login } = submission;
  const isBasisOfGrade = standing.grade?.submissionId === id;
  const history = useIsStaff() ? (
    <StudentLink login={login} className="button compact">
      History
    </StudentLink>
  ) : (
    <Link
      to="/assignments/$assignment"
      params={{ assignment }}
      activeOptions={{ exact: true }}
      className="button compact"
    >
      History
    </Link>
  );
  const title = (
    <SubmissionLink id={id}>
      Turn-in #{number}, {fileName}
    </SubmissionLink>
  );
  return (
    <Notice tone={isBasisOfGrade ? "neutral" : "warn"} title={title} action={history}>
      {isBasisOfGrade
        ? "The results below are for this turn-in. The grade is based on it."
        : "The results below are for this turn-in. The grade was based on it when the request was made, but no longer is."}
    </Notice>
  );
}

interface RequestedTurnInProps {
  id: string;
  topic: string | null;
  standing: StudentAssignment;
}

/**
 * Shows the turn-in that the request is about: the disputed test, the rule violations and any
 * waivers, and the source.
 */
function RequestedTurnIn({ id, topic, standing }: RequestedTurnInProps): ReactNode {
  const query = useApi("getSubmission", { params: { id } });
  return (
    <Loaded query={query}>
      {(submission) => {
        const test = submission.report?.tests.find(({ name }) => name === topic);
        return (
          <>
            <TurnInNotice submission={submission} standing={standing} />
            {test && (
              <Card title="The test in question" flush>
                <TestRow test={test} points={`${test.score} / ${test.maxScore}`} open />
              </Card>
            )}
            <Verdict submission={submission} />
            <Findings submission={submission} />
            <SubmissionSource
              submission={submission}
              showsRecording={Boolean(submission.report?.smallestFailingProgram)}
            />
          </>
        );
      }}
    </Loaded>
  );
}
