import type { ReactNode } from "react";
import type { StudentAssignment } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Select, TextArea } from "../../ui/field.tsx";
import { Time, useServerNow } from "../../ui/time.tsx";
import { RequestTable } from "./request-table.tsx";

/** A student's requests about one published grade. */
export function OwnRequests({
  standing: { assignment, grade, requestsCloseAt },
}: {
  standing: StudentAssignment;
}): ReactNode {
  const params = { assignment: assignment.name };
  const requests =
    useApi("listRequests", { query: { ...params, includeResolved: true } }).data?.requests ?? [];
  const now = useServerNow();
  const isOpen = requestsCloseAt !== null && now <= Date.parse(requestsCloseAt);
  if (!isOpen && requests.length === 0) return null;
  const ask = (
    <DialogAction
      label="Ask about this grade"
      title="Ask about this grade"
      submitLabel="Send"
      submit={(form, send) =>
        send.openRequest({
          params,
          body: { text: form.text("text"), topic: form.textOrNull("topic") ?? undefined },
        })
      }
    >
      {grade?.submissionId && <Topics id={grade.submissionId} />}
      <TextArea
        label="What should staff look at?"
        name="text"
        maxLength={2000}
        hint="At most 2,000 characters."
        required
      />
    </DialogAction>
  );
  return (
    <Card
      title="Regrade requests"
      note={
        isOpen && (
          <>
            you can ask for a regrade until <Time at={requestsCloseAt} />
          </>
        )
      }
      actions={isOpen && ask}
      flush
    >
      {requests.length > 0 && <RequestTable requests={requests} />}
    </Card>
  );
}

/** The field in which a student picks the failed test or broken rule to ask about. */
function Topics({ id }: { id: string }): ReactNode {
  const { tests = [], findings = [] } =
    useApi("getSubmission", { params: { id } }).data?.report ?? {};
  const topics = new Set([
    ...findings.map(({ rule }) => rule),
    ...tests.filter(({ status }) => status !== "passed").map(({ name }) => name),
  ]);
  return (
    <Select label="About" name="topic">
      <option value="">The grade as a whole</option>
      {[...topics].map((topic) => (
        <option key={topic}>{topic}</option>
      ))}
    </Select>
  );
}
