import type { LucideIcon } from "lucide-react";
import { useState, type ReactNode } from "react";
import { describeError } from "../server/api.ts";
import type { Send } from "../server/send.ts";
import { Dialog } from "./dialog.tsx";
import { ignoreSecondClick } from "./double-click.ts";
import { Form, type FormProps } from "./form.tsx";
import { toastError } from "./toasts.tsx";
import { useChange } from "./use-change.ts";

interface ButtonLook {
  label: string;
  icon?: LucideIcon;
  look?: "primary" | "compact" | "quiet";
}

function Button(props: ButtonLook & { busy?: boolean; onClick: () => void }): ReactNode {
  const { label, icon: Icon, look = "", busy = false, onClick } = props;
  return (
    <button
      type="button"
      className={`button ${look}`}
      aria-disabled={busy}
      onClickCapture={ignoreSecondClick}
      onClick={onClick}
    >
      {Icon && <Icon />}
      {label}
    </button>
  );
}

interface ActionProps extends ButtonLook {
  run: (send: Send) => Promise<unknown>;
  /**
   * The value that the action changes, as the user saw it. If someone else has changed it since,
   * the user is asked before it is overwritten.
   */
  seen?: unknown;
}

/** A button that runs its action when it is clicked, with no dialog. */
export function Action({ run, seen, ...look }: ActionProps): ReactNode {
  const change = useChange((_, send) => run(send), {
    seen,
    onError: (error) => toastError(describeError(error)),
  });
  return <Button {...look} busy={change.isPending} onClick={() => change.start()} />;
}

interface DialogActionProps<Result> extends ButtonLook, Omit<FormProps<Result>, "onCancel"> {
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
  const { label, icon, look, title, showResult, onDone, ...form } = props;
  const [stage, setStage] = useState<"closed" | "asking" | { result: Result }>("closed");
  // `expectedValue` is kept from when the dialog opened, since the user cannot see a live update
  // behind the dialog.
  const [seenAtOpening, setSeenAtOpening] = useState<unknown>();
  const close = (): void => setStage("closed");

  function open(): void {
    setSeenAtOpening(form.seen);
    setStage("asking");
  }

  function finish(result: Result): void {
    setStage(showResult ? { result } : "closed");
    onDone?.(result);
  }

  return (
    <>
      <Button label={label} icon={icon} look={look} onClick={open} />
      {stage !== "closed" && (
        <Dialog title={title} onClose={close}>
          {stage === "asking" ? (
            <Form name={title} {...form} seen={seenAtOpening} onDone={finish} onCancel={close} />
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
