import { useState, type ReactNode, type SubmitEvent, type SyntheticEvent } from "react";
import { describeError, hasCode } from "../server/api.ts";
import type { Send } from "../server/send.ts";
import { ignoreSecondClick } from "./double-click.ts";
import { DraftContext, useDraft } from "./drafts.ts";
import { Checkbox } from "./field.tsx";
import { FormValues } from "./form-values.ts";
import { LeaveGuard } from "./leave-guard.tsx";
import { Notice } from "./notice.tsx";
import { UploadProgress } from "./upload-progress.tsx";
import { useApiMutation } from "./use-api-mutation.ts";

export interface FormProps<Result> {
  submitLabel: string;
  /**
   * The name under which the form's draft is saved, unique on the page. The default is
   * `submitLabel`.
   */
  name?: string;
  /** Makes the submit button red, for a change that is hard to undo. */
  danger?: boolean;
  /**
   * Makes the change by calling `send`. The form shows each of the server's responses, with its
   * warnings.
   */
  submit: (values: FormValues, send: Send) => Promise<Result>;
  /**
   * The label of a checkbox, named `force`, that lets the user override a refusal. It appears after
   * the server refuses the change with the code `needs-force`.
   */
  forceLabel?: string;
  /**
   * If this is set, the user must confirm before leaving the page with edits that are not
   * submitted.
   */
  confirmsBeforeLeaving?: boolean;
  /**
   * The stored value that the form changes, as the user saw it. If someone else has changed it
   * since, the user is asked before it is replaced.
   */
  expectedValue?: unknown;
  onDone?: (result: Result) => void;
  onCancel?: () => void;
  children?: ReactNode;
}

/**
 * A form that submits a change to the server. If that fails, the error is shown above the buttons,
 * and the fields keep their values.
 */
export function Form<Result>(props: FormProps<Result>): ReactNode {
  const { submitLabel, danger, forceLabel, confirmsBeforeLeaving, submit, onDone, onCancel } =
    props;
  const [isEdited, setIsEdited] = useState(false);
  const [fileName, setFileName] = useState<string | null>(null);
  const draft = useDraft(props.name ?? submitLabel);
  const mutation = useApiMutation(
    async (values: FormValues, send) => {
      const result = await submit(values, send);
      draft.discard();
      setIsEdited(false);
      onDone?.(result);
    },
    { expectedValue: props.expectedValue },
  );

  const isUploading = mutation.isPending && fileName !== null;

  function onSubmit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (mutation.isPending) return;
    const values = new FormValues(event.currentTarget);
    setFileName(values.onlyFileName());
    mutation.start(values);
  }

  function cancel(): void {
    draft.discard();
    onCancel?.();
  }

  function onChange({ target }: SyntheticEvent): void {
    if (confirmsBeforeLeaving) setIsEdited(true);
    // The error about the previous file is cleared, or it would seem to be about the new one.
    if (target instanceof HTMLInputElement && target.type === "file") mutation.clearError();
  }

  return (
    <form className="stack" onSubmit={onSubmit} onChange={onChange}>
      {/* A file chosen during an upload would seem to have been sent, so this is disabled. */}
      <fieldset className="form-fields" role="none" disabled={isUploading}>
        <DraftContext value={draft}>{props.children}</DraftContext>
      </fieldset>
      {isUploading && <UploadProgress fileName={fileName} />}
      {isEdited && !mutation.isPending && <LeaveGuard />}
      {mutation.error && (
        <Notice tone="bad" role="alert">
          {describeError(mutation.error)}
        </Notice>
      )}
      {forceLabel && hasCode(mutation.error, "needs-force") && (
        <Checkbox label={forceLabel} name="force" />
      )}
      <div className="row end">
        {onCancel && (
          <button type="button" className="button" onClick={cancel}>
            Cancel
          </button>
        )}
        <button
          className={`button ${danger ? "danger" : "primary"}`}
          aria-disabled={mutation.isPending}
          onClickCapture={ignoreSecondClick}
        >
          {submitLabel}
        </button>
      </div>
    </form>
  );
}
