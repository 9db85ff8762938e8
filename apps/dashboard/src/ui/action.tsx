import type { LucideIcon } from "lucide-react";
import { useState, type ReactNode } from "react";
import { describeError } from "../server/api.ts";
import type { Send } from "../server/send.ts";
import { Dialog } from "./dialog.tsx";
import { ignoreSecondClick } from "./double-click.ts";
import { Form, type FormProps } from "./form.tsx";
import { toastError } from "./toasts.tsx";
import { useApiMutation } from "./use-api-mutation.ts";

interface ButtonProps {
  label: string;
  icon?: LucideIcon;
  variant?: "primary" | "compact" | "quiet";
}

function Button(props: ButtonProps & { busy?: boolean; onClick: () => void }): ReactNode {
  const { label, icon: Icon, variant = "", busy = false, onClick } = props;
  return (
    <button
      type="button"
      className={`button ${variant}`}
      aria-disabled={busy}
      onClickCapture={ignoreSecondClick}
      onClick={onClick}
    >
      {Icon && <Icon />}
      {label}
    </button>
  );
}

interface ActionProps extends ButtonProps {
  run: (send: Send) => Promise<unknown>;
  /**
   * The value that the action changes, as the user saw it. If someone else has changed it since,
   * the user is asked before it is overwritten.
   */
  expectedValue?: unknown;
}

/** A button that runs its action when it is clicked, with no dialog. */
export function Action({ run, expectedValue, ...buttonProps }: ActionProps): ReactNode {
  const mutation = useApiMutation((_, send) => run(send), {
    expectedValue,
    onError: (error) => toastError(describeError(error)),
  });
  return <Button {...buttonProps} busy={mutation.isPending} onClick={() => mutation.start()} />;
}

interface DialogActionProps<Result> extends ButtonProps, Omit<FormProps<Result>, "onCancel"> {
  title: string;
  /**
   * Renders the action's result, such as a token that can be seen only once. If this is given, the
   * dialog stays open to show it.
   */
  showResult?: (result: Result) => ReactNode;
}

/**
 * A button that opens a dialog with a form, whose fields are the children. The action runs when
 * that form is submitted.
 */
export function DialogAction<Result>(props: DialogActionProps<Result>): ReactNode {
  const { label, icon, variant, title, showResult, onDone, ...form } = props;
  const [stage, setStage] = useState<"closed" | "asking" | { result: Result }>("closed");
  // `expectedValue` is kept from when the dialog opened, since the user cannot see a live update
  // behind the dialog.
  const [seenAtOpening, setSeenAtOpening] = useState<unknown>();
  const close = (): void => setStage("closed");

  function open(): void {
    setSeenAtOpening(form.expectedValue);
    setStage("asking");
  }

  function finish(result: Result): void {
    setStage(showResult ? { result } : "closed");
    onDone?.(result);
  }

  return (
    <>
      <Button label={label} icon={icon} variant={variant} onClick={open} />
      {stage !== "closed" && (
        <Dialog title={title} onClose={close}>
          {stage === "asking" ? (
            <Form
              name={title}
              {...form}
              expectedValue={seenAtOpening}
              onDone={finish}
              onCancel={close}
            />
          ) : (
            <div className="stack">
              {showResult?.(stage.result)}
              <div className="row end">
                <button type="button" className="button" autoFocus onClick={close}>
                  Done
                </button>
              </div>
            </div>
          )}
        </Dialog>
      )}
    </>
  );
}
