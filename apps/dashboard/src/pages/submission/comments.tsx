import { useState, type ReactNode } from "react";
import { diagnosesOf, type Comment, type Submission } from "#protocol";
import type { Send } from "../../server/send.ts";
import { useIsStaff } from "../../shell/course.ts";
import { Action } from "../../ui/action.tsx";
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
  const removal = ({ id, diagnosis }: Comment): ReactNode => (
    <>
      <Action
        label="Remove"
        look="quiet"
        run={(send) => send.removeComment({ params: { id }, query: { submissionId } })}
      />
      {diagnosis !== null && (
        <Action
          label="Remove for all"
          look="quiet"
          run={(send) => send.removeComment({ params: { id }, query: {} })}
        />
      )}
    </>
  );
  return (
    <Card
      title="Comments"
      note={isStaff && "shown once grades are published"}
      actions={isStaff && <NewComment submission={submission} />}
      flush
    >
      <div className="divided">
        {comments.map((comment) => (
          <Setting
            key={comment.id}
            name={comment.line === null ? "The file" : `Line ${comment.line}`}
            note={comment.author}
            actions={isStaff && removal(comment)}
          >
            <span className="prose">{comment.text}</span>
          </Setting>
        ))}
      </div>
    </Card>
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
  const open = (): void => (setDiagnosis(""), setIsOpen(true));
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
                  Everyone with “{one.title}”, each at their own line
                </option>
              ))}
            </Select>
            {diagnosis === "" && (
              <Input
                label="Line"
                name="line"
                type="number"
                min={1}
                hint="Empty: the file as a whole."
                defaultValue={diagnoses[0]?.line ?? ""}
              />
            )}
          </Form>
        </Dialog>
      )}
    </>
  );
}
