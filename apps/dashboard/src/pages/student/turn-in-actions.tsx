/** What staff can do with one turn-in of a student's history. */
import { Pin } from "lucide-react";
import type { ReactNode } from "react";
import type { StudentAssignment, SubmissionSummary } from "#protocol";
import { Action, DialogAction } from "../../ui/action.tsx";
import { TextArea } from "../../ui/field.tsx";
import { paramsOf } from "./adjustments.tsx";

interface Props {
  standing: StudentAssignment;
  submission: SubmissionSummary;
}

export function TurnInActions({ standing, submission }: Props): ReactNode {
  const { id, number, withdrawal } = submission;
  const params = { ...paramsOf(standing), id };
  if (withdrawal) {
    return (
      <Action
        label="Restore"
        expectedValue={{ id, number, comment: withdrawal.comment }}
        variant="quiet"
        run={(send) => send.restoreSubmission({ params })}
      />
    );
  }
  return (
    <div className="row end">
      <PinAction standing={standing} submission={submission} />
      <DialogAction
        label="Withdraw"
        expectedValue={null}
        variant="quiet"
        title={`Withdraw turn-in #${number}`}
        submitLabel="Withdraw"
        submit={(form, send) =>
          send.withdrawSubmission({ params, body: { comment: form.text("comment") } })
        }
      >
        <p>It is kept, but no longer counts or shows to the student. You can restore it.</p>
        <TextArea label="Comment" name="comment" hint="Only staff read it." required />
      </DialogAction>
    </div>
  );
}

/**
 * Staff can pin the same turn-in again, to confirm the pin after the student has turned in more.
 */
function PinAction({ standing, submission: { id, number } }: Props): ReactNode {
  const pin = standing.adjustments?.pin;
  const isPinned = pin?.submissionId === id;
  const latestNumberWhenPinned = pin?.latestNumber ?? number;
  if (isPinned && standing.submissions.every((other) => other.number <= latestNumberWhenPinned))
    return null;
  return (
    <DialogAction
      label={isPinned ? "Confirm pin" : "Pin"}
      icon={Pin}
      variant="quiet"
      title={`Make turn-in #${number} count`}
      submitLabel="Pin"
      expectedValue={pin}
      submit={(form, send) =>
        send.setPin({
          params: paramsOf(standing),
          body: { submissionId: id, comment: form.textOrNull("comment") ?? undefined },
        })
      }
    >
      {isPinned && <p>The student has turned in again since this turn-in was pinned.</p>}
      <p>
        The grade will be based on this turn-in, even if the student turns in another. Its late
        penalty still applies.
      </p>
      <TextArea
        label="Comment"
        name="comment"
        hint="Optional. The student can see this comment once grades are published."
        defaultValue={isPinned ? (pin.comment ?? "") : ""}
      />
    </DialogAction>
  );
}
