import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { diagnosesOf, type Submission } from "#protocol";
import { SubmissionLink } from "../../report/links.tsx";
import { isUnderWay } from "../../server/poll-intervals.ts";
import { useApi } from "../../server/queries.ts";
import { useIsStaff } from "../../shell/course.ts";
import { Message } from "../../ui/message.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Mistake } from "./mistake.tsx";
import { summarizeTests } from "./test-summary.ts";

/** The notice at the top of a turn-in's page, which sums up its result. */
export function Verdict({ submission }: { submission: Submission }): ReactNode {
  const { status, report, publicReport, earlierStands } = submission;
  const isStaff = useIsStaff();
  const { findings = [], tests = [] } = report ?? publicReport ?? {};
  const notPassed = tests.filter((test) => test.status !== "passed").length;

  if (isUnderWay(status)) {
    return (
      <Notice tone="info" role="status" title="Received, and being graded">
        The results will appear here by themselves.
      </Notice>
    );
  }
  if (status === "error") {
    const retry = isStaff && (
      <Link to="/operations" className="button compact">
        Go to Operations to retry
      </Link>
    );
    return (
      <Notice tone="warn" title="Received, but grading it failed" action={retry}>
        The fault is ours and costs no points.{" "}
        {submission.error ?? "Staff can see the error, and will grade the file again."}
      </Notice>
    );
  }
  if (status === "rejected") {
    return (
      <Notice tone="bad" title="This file was rejected, and scores 0">
        <p>
          <Message>{findings.find((finding) => finding.consequence === "zero")?.message}</Message>
        </p>
        {earlierStands && (
          <p>
            It does not replace{" "}
            <SubmissionLink id={earlierStands.id}>turn-in #{earlierStands.number}</SubmissionLink>,
            which compiled.
          </p>
        )}
      </Notice>
    );
  }
  if (report?.diagnosis) return <Mistakes submission={submission} />;

  const hasDeductions = findings.some(
    (each) => each.consequence === "deduction" && !submission.waivedRules?.includes(each.rule),
  );
  const toneWithoutProblems = tests.length === 0 ? "info" : "good";
  const title = summarizeTests(tests.length, notPassed, report ? "test" : "public test");
  return (
    <>
      <Notice
        tone={notPassed > 0 ? "bad" : hasDeductions ? "warn" : toneWithoutProblems}
        title={hasDeductions ? `${title}. A problem in the code costs points` : title}
      >
        {!report && "Hidden tests count too. Their results are shown when grades are published."}
      </Notice>
      <Mistakes submission={submission} />
    </>
  );
}

function Mistakes({ submission }: { submission: Submission }): ReactNode {
  const { id, language, report, publicReport, isFindingCause } = submission;
  const source = useApi("getSubmissionSource", { params: { id } }).data?.text;
  return (
    <>
      {diagnosesOf(report ?? publicReport ?? {}).map((diagnosis, index) => (
        <Mistake key={index} diagnosis={diagnosis} source={source} language={language} />
      ))}
      {isFindingCause && (
        <Notice tone="info" role="status" title="Looking for the line that causes the failure">
          This takes a few seconds and does not affect the score. The page will update
          automatically.
        </Notice>
      )}
    </>
  );
}
