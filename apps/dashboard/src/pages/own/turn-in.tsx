import { Lock } from "lucide-react";
import { useState, type ReactNode } from "react";
import { kindNamed } from "#kinds";
import type { StudentAssignment, Submission } from "#protocol";
import { pluralise } from "#umix";
import { SubmissionLink } from "../../report/links.tsx";
import { readUpload } from "../../server/api.ts";
import type { Send } from "../../server/send.ts";
import { useCourse } from "../../shell/course.ts";
import { LANGUAGE_NAMES } from "../../text/labels.ts";
import { Badge } from "../../ui/badge.tsx";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Input } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Time, useServerNow } from "../../ui/time.tsx";

export function TurnIn({ standing }: { standing: StudentAssignment }): ReactNode {
  const { assignment, deadline, closedBecause, submissions } = standing;
  const now = useServerNow();
  const { maxSourceBytes } = useCourse().me.server;
  // This count is the form's React key, so the form is emptied after each turn-in.
  const [turnInCount, setTurnInCount] = useState(0);
  const [receipt, setReceipt] = useState<Submission | null>(null);

  async function upload(chosen: File, send: Send): Promise<Submission> {
    if (chosen.size > maxSourceBytes) {
      throw new Error(
        `${chosen.name} has ${pluralise(chosen.size, "byte")}, and the limit is ${pluralise(maxSourceBytes, "byte")}. It was not turned in.`,
      );
    }
    const params = { assignment: assignment.name };
    return send.turnIn({ params, file: await readUpload(chosen) });
  }

  function finish(submission: Submission): void {
    setReceipt(submission);
    setTurnInCount(turnInCount + 1);
  }

  const isLate =
    deadline.dueAt !== null && now > Date.parse(deadline.dueAt) + assignment.graceMinutes * 60_000;
  const isRejected = submissions.some(
    ({ id, status }) => id === receipt?.id && status === "rejected",
  );
  return (
    <Card
      title="Turn in"
      actions={
        isLate &&
        closedBecause === null && <Badge tone="warn">If you turn in now, it will be late</Badge>
      }
    >
      {receipt && (
        <Notice
          tone={isRejected ? "bad" : "good"}
          role="status"
          title={`Received as turn-in #${receipt.number}${isRejected ? ", but rejected" : ""}`}
        >
          <p>
            {receipt.fileName},{" "}
            <Time at={receipt.receivedAt} zone={assignment.timezone} format="full" />.{" "}
            <SubmissionLink id={receipt.id}>
              {isRejected ? "See why" : "See its results"}
            </SubmissionLink>
          </p>
        </Notice>
      )}
      {standing.lateCost !== null && <Notice tone="warn">{standing.lateCost}</Notice>}
      {closedBecause === null ? (
        <Form
          key={turnInCount}
          submitLabel="Turn in"
          submit={(form, send) => upload(form.file("file"), send)}
          onDone={finish}
        >
          <Input
            label={`Your ${kindNamed(assignment.kind).noun}`}
            name="file"
            type="file"
            className="drop-zone"
            hint={`One file, in ${assignment.languages.map((language) => LANGUAGE_NAMES[language]).join(" or ")}. You may turn in again.`}
            onChange={() => setReceipt(null)}
            required
          />
        </Form>
      ) : (
        <Empty icon={Lock} title="Not open for turn-ins">
          {closedBecause}
        </Empty>
      )}
    </Card>
  );
}
