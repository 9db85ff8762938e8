import type { MouseEvent } from "react";

/**
 * An `onClickCapture` handler that drops the second click of a double click. The server's response
 * often arrives between the two clicks, and enables the button again. The second click would then
 * repeat the action, or close a dialog that shows a token only once.
 */
export function ignoreSecondClick(event: MouseEvent): void {
  const isOnButton = event.target instanceof Element && event.target.closest("button") !== null;
  if (event.detail < 2 || !isOnButton) return;
  event.preventDefault();
  event.stopPropagation();
}
