import { getRouteApi, Link } from "@tanstack/react-router";
import { useState, type ReactNode } from "react";
import type { RegradeRequest } from "#protocol";
import { GradeSummary } from "../../report/grade-summary.tsx";
import { useApi } from "../../server/queries.ts";
import { useIsStaff } from "../../shell/course.ts";
import { Action } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Checkbox, TextArea } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { Time } from "../../ui/time.tsx";
import { Adjustments } from "../student/adjustments.tsx";
import { Findings } from "../submission/findings.tsx";
import { Kernel } from "../submission/kernel.tsx";
import "../submission/submission.css";
import { TestRow } from "../submission/test-row.tsx";
import { Verdict } from "../submission/verdict.tsx";
import { RequestState } from "./request-table.tsx";

const route = getRouteApi("/assignments/$assignment/requests/$id");

export function RequestPage(): ReactNode {
  const request = useApi("getRequest", { params: { id: Number(route.useParams().id) } });
  const page = <Loaded query={request}>{(data) => <Request request={data} />}</Loaded>;
  return request.isLoadingError ? <Page title="Regrade request">{page}</Page> : page;
}

function Request({ request }: { request: RegradeRequest }): ReactNode {
  const { id, assignment, login, name, topic, submissionId } = request;
  const isStaff = useIsStaff();
  const standing = useApi("getStanding", { params: { assignment, login } }).data;
  const mayShow = isStaff || standing?.submissions.some((one) => one.id === submissionId);
  return (
    <Page
      title={`Request ${id}`}
      trail={isStaff && <Link to="/requests">Requests</Link>}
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
        <Thread request={request} />
        <div className="stack">
          {standing?.grade && (
            <Card title="Grade">
              <GradeSummary grade={standing.grade} maxScore={standing.assignment.maxScore} />
            </Card>
          )}
          {standing && isStaff && <Adjustments standing={standing} />}
        </div>
      </div>
      {submissionId !== null && mayShow && <Evidence id={submissionId} topic={topic} />}
    </Page>
  );
}

function Thread({ request: { id, isOpen, messages } }: { request: RegradeRequest }): ReactNode {
  const [sent, setSent] = useState(0);
  const params = { id };
  const lastSeen = messages.at(-1)?.id;
  const toggle = (
    <Action
      label={isOpen ? "Resolve" : "Reopen"}
      run={(send) =>
        send.answerRequest({ params, body: { change: isOpen ? "resolve" : "reopen", lastSeen } })
      }
    />
  );
  return (
    <Card title="Messages" actions={toggle}>
      {messages.map(({ id: key, author, text, change, at }) => (
        <div key={key}>
          <strong>{author ?? "Someone"}</strong>{" "}
          <span className="muted small">
            {change && (change === "resolve" ? "resolved it, " : "reopened it, ")}
            <Time at={at} />
          </span>
          <p className="prose">{text}</p>
        </div>
      ))}
      <Form
        key={sent}
        submitLabel="Send"
        submit={(form, send) =>
          send.answerRequest({
            params,
            body: {
              text: form.text("text"),
              change: form.isChecked("resolve") ? "resolve" : undefined,
              lastSeen,
            },
          })
        }
        onDone={() => setSent(sent + 1)}
      >
        <TextArea
          label="Reply"
          name="text"
          maxLength={2000}
          hint="At most 2,000 characters."
          required
        />
        {isOpen && <Checkbox label="This resolves it" name="resolve" />}
      </Form>
    </Card>
  );
}

/** What the request is about: the failure, the findings with their waivers, and the source. */
function Evidence({ id, topic }: { id: string; topic: string | null }): ReactNode {
  const query = useApi("getSubmission", { params: { id } });
  return (
    <Loaded query={query}>
      {(submission) => {
        const test = submission.report?.tests.find(({ name }) => name === topic);
        return (
          <>
            {test && (
              <Card title="The test in question" flush>
                <TestRow test={test} points={`${test.score} / ${test.maxScore}`} open />
              </Card>
            )}
            <Verdict submission={submission} />
            <Findings submission={submission} />
            <Kernel submission={submission} />
          </>
        );
      }}
    </Loaded>
  );
}
