import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { describeLateness, type Submission } from "#protocol";
import { pluralise } from "#umix";
import { ReceiptButton } from "../../report/receipt.tsx";
import { isUnderWay } from "../../server/poll-intervals.ts";
import { useApi } from "../../server/queries.ts";
import { Fact, Facts } from "../../ui/facts.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Time } from "../../ui/time.tsx";

function describeResult({ status, publicTests }: Submission): string {
  if (status === "rejected")
    return "The file was rejected because it could not be tested, so it scores 0. Its results say why.";
  if (isUnderWay(status) || publicTests === null) return "The public tests have not been run yet.";
  if (publicTests.total === 0) return "This assignment has no public tests.";
  return `It passes ${publicTests.passed} of ${pluralise(publicTests.total, "public test")}.`;
}

/** The receipt of a turn-in, and the server's verdict as soon as there is one. */
export function TurnInReceipt({ submission }: { submission: Submission }): ReactNode {
  const { id, assignment, number, fileName, receivedAt, sha256 } = submission;
  const latest = useApi("getSubmission", { params: { id } }).data ?? submission;
  return (
    <div className="stack tight">
      <Notice
        tone={latest.status === "rejected" ? "bad" : "good"}
        role="status"
        title={`Received: ${fileName} is turn-in #${number} for ${assignment}`}
        action={<ReceiptButton submission={submission} variant="compact" />}
      >
        <p>
          {describeResult(latest)}{" "}
          <Link to="/assignments/$assignment/submissions/$id" params={{ assignment, id }}>
            See its results
          </Link>
        </p>
      </Notice>
      <Facts>
        <Fact name="Time">
          <Time at={receivedAt} format="full" />, {describeLateness(submission)}
        </Fact>
        <Fact name="Id">
          <code>{id}</code>
        </Fact>
        <Fact name="SHA-256">
          <code>{sha256}</code>
        </Fact>
      </Facts>
    </div>
  );
}
