import type { ReactNode, SubmitEvent, SyntheticEvent } from "react";
import { describeError } from "../server/api.ts";
import { ignoreSecondClick } from "./double-click.ts";
import { FormValues } from "./form-values.ts";
import { Notice } from "./notice.tsx";
import { toast } from "./toasts.tsx";
import { useChange } from "./use-change.ts";

export interface FormProps<Result> {
  submitLabel: string;
  /** For what is hard to take back. */
  danger?: boolean;
  submit: (values: FormValues) => Promise<Result>;
  /** What to say once it has worked. */
  done?: string;
  onDone?: (result: Result) => void;
  onCancel?: () => void;
  children?: ReactNode;
}

/** A refusal is shown above the buttons, and what was typed stays. */
export function Form<Result>(props: FormProps<Result>): ReactNode {
  const { submitLabel, danger, submit, done, onDone, onCancel, children } = props;
  const change = useChange(async (values: FormValues) => {
    const result = await submit(values);
    if (done) toast("good", done);
    onDone?.(result);
  });

  function onSubmit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    change.start(new FormValues(event.currentTarget));
  }

  /** The refusal of one file would read as that of the next. */
  function onChange({ target }: SyntheticEvent): void {
    if (target instanceof HTMLInputElement && target.type === "file") change.forgetError();
  }

  return (
    <form className="stack" onSubmit={onSubmit} onChange={onChange}>
      {children}
      {change.error && (
        <Notice tone="bad" role="alert">
          {describeError(change.error)}
        </Notice>
      )}
      <div className="row end">
        {onCancel && (
          <button type="button" className="button" onClick={onCancel}>
            Cancel
          </button>
        )}
        <button
          className={`button ${danger ? "danger" : "primary"}`}
          aria-disabled={change.isPending}
          onClickCapture={ignoreSecondClick}
        >
          {submitLabel}
        </button>
      </div>
    </form>
  );
}
