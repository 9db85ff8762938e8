import { useState, type ReactNode } from "react";
import { diagnosesOf, type Comment, type Submission } from "#protocol";
import { pluralise } from "#umix";
import { useApi } from "../../server/queries.ts";
import type { Send } from "../../server/send.ts";
import { useAssignment, useIsStaff } from "../../shell/course.ts";
import { Action, DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Input, Select, TextArea } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { Setting } from "../../ui/setting.tsx";
import { useHotkeys } from "../../ui/use-hotkeys.ts";

export function Comments({ submission }: { submission: Submission }): ReactNode {
  const { id: submissionId, comments = [] } = submission;
  const isStaff = useIsStaff();
  if (!isStaff && comments.length === 0) return null;
  return (
    <Card
      title="Comments"
      note={isStaff && "the student sees these once grades are published"}
      actions={isStaff && <NewComment submission={submission} />}
      flush
    >
      <div className="divided">
        {comments.map((comment) => (
          <Setting
            key={comment.id}
            name={comment.line === null ? "Whole file" : `Line ${comment.line}`}
            note={
              isStaff && comment.diagnosis !== null ? (
                <Recipients comment={comment} />
              ) : (
                comment.author
              )
            }
            actions={
              isStaff && <RemoveCommentButtons comment={comment} submissionId={submissionId} />
            }
          >
            <span className="prose">{comment.text}</span>
          </Setting>
        ))}
      </div>
    </Card>
  );
}

/**
 * Shows the author of a comment that was written for everyone with a diagnosis, and how many
 * students get it.
 */
function Recipients({ comment: { id, author, diagnosis } }: { comment: Comment }): ReactNode {
  const shared = useApi("listSharedComments", { query: { assignment: useAssignment().name } }).data;
  const recipientCount = shared?.comments.find((one) => one.id === id)?.turnIns;
  return (
    <>
      {author ?? "Someone"} wrote this comment for every student with the diagnosis{" "}
      <code>{diagnosis}</code>.
      {recipientCount !== undefined && ` It applies to ${pluralise(recipientCount, "student")}.`}
    </>
  );
}

function RemoveCommentButtons({
  comment,
  submissionId,
}: {
  comment: Comment;
  submissionId: string;
}): ReactNode {
  const params = { id: comment.id };
  return (
    <>
      <Action
        label={comment.diagnosis === null ? "Remove" : "Remove for this student"}
        variant="quiet"
        run={(send) => send.removeComment({ params, query: { submissionId } })}
      />
      {comment.diagnosis !== null && (
        <DialogAction
          label="Remove for all"
          variant="quiet"
          title="Remove this comment for everyone"
          submitLabel="Remove for all"
          danger
          submit={(_, send) => send.removeComment({ params, query: {} })}
        >
          <p className="prose">{comment.text}</p>
          <p className="muted">
            <Recipients comment={comment} />
          </p>
        </DialogAction>
      )}
    </>
  );
}

function NewComment({
  submission: { id, assignment, report },
}: {
  submission: Submission;
}): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const [diagnosis, setDiagnosis] = useState("");
  const diagnoses = diagnosesOf(report ?? {});
  const open = (): void => {
    setDiagnosis("");
    setIsOpen(true);
  };
  const close = (): void => setIsOpen(false);
  useHotkeys({ c: open });

  function save(form: FormValues, send: Send): Promise<unknown> {
    const text = form.text("text");
    if (diagnosis !== "")
      return send.commentOnDiagnosis({ params: { assignment }, body: { text, diagnosis } });
    return send.addComment({
      params: { id },
      body: { text, line: form.number("line") || undefined },
    });
  }

  return (
    <>
      <button type="button" className="button compact" aria-keyshortcuts="c" onClick={open}>
        Comment{" "}
        <kbd className="wide-only" aria-hidden="true">
          c
        </kbd>
      </button>
      {isOpen && (
        <Dialog title="Add a comment" onClose={close}>
          <Form submitLabel="Add" submit={save} onDone={close} onCancel={close}>
            <TextArea
              label="Comment"
              name="text"
              maxLength={2000}
              hint="At most 2,000 characters."
              required
            />
            <Select
              label="For"
              value={diagnosis}
              onChange={({ target }) => setDiagnosis(target.value)}
            >
              <option value="">This student</option>
              {diagnoses.map((one) => (
                <option key={one.id} value={one.id}>
                  Everyone with the diagnosis “{one.title}” (shown at the diagnosed line of their
                  file)
                </option>
              ))}
            </Select>
            {diagnosis === "" && (
              <Input
                label="Line"
                name="line"
                type="number"
                min={1}
                hint="Leave it empty to comment on the whole file."
                defaultValue={diagnoses[0]?.line ?? ""}
              />
            )}
          </Form>
        </Dialog>
      )}
    </>
  );
}
