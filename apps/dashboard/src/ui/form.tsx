import type { ReactNode, SubmitEvent } from "react";
import { describeError } from "../server/api.ts";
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
    if (!change.isPending) change.mutate(new FormValues(event.currentTarget));
  }

  return (
    <form className="stack" onSubmit={onSubmit}>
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
        >
          {submitLabel}
        </button>
      </div>
    </form>
  );
}
