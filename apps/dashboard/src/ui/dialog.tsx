import { X } from "lucide-react";
import { useEffect, useId, useRef, type ReactNode, type SyntheticEvent } from "react";
import { createPortal } from "react-dom";
import "./dialog.css";
import { ignoreSecondClick } from "./double-click.ts";

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ReactNode;
}

/**
 * A modal dialog that is open while it is mounted. The browser traps the focus and handles Escape.
 */
export function Dialog({ title, onClose, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);

  // React bubbles the close event of a nested dialog up to this one, which must stay open.
  function onOwnClose(event: SyntheticEvent): void {
    if (event.target === event.currentTarget) onClose();
  }

  return createPortal(
    <dialog
      ref={dialog}
      className="dialog"
      aria-labelledby={titleId}
      onClose={onOwnClose}
      onClickCapture={ignoreSecondClick}
    >
      <h2 id={titleId}>{title}</h2>
      {children}
      <button
        type="button"
        className="button quiet dialog-close"
        aria-label="Close"
        onClick={onClose}
      >
        <X />
      </button>
    </dialog>,
    document.body,
  );
}
