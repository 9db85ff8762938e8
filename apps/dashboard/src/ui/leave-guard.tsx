import { useBlocker } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { Dialog } from "./dialog.tsx";

/**
 * While this is mounted, the user must confirm leaving the page, which would discard their edits.
 * On a reload, the browser shows its own prompt.
 */
export function LeaveGuard(): ReactNode {
  const blocker = useBlocker({
    shouldBlockFn: ({ current, next }) => current.pathname !== next.pathname,
    withResolver: true,
  });
  if (blocker.status !== "blocked") return null;
  return (
    <Dialog title="Leave without saving?" onClose={blocker.reset}>
      <div className="stack">
        <p>Your edits on this page are not saved.</p>
        <div className="row end">
          <button type="button" className="button" onClick={blocker.reset}>
            Keep editing
          </button>
          <button type="button" className="button danger" onClick={blocker.proceed}>
            Discard and leave
          </button>
        </div>
      </div>
    </Dialog>
  );
}
