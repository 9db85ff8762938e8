import type { MouseEvent } from "react";

/**
 * An `onClickCapture` handler that drops the second click of a double click. The server often
 * answers between the clicks, and the second would repeat the action, or close a dialog that shows
 * a token only once.
 */
export function ignoreSecondClick(event: MouseEvent): void {
  const isOnButton = event.target instanceof Element && event.target.closest("button") !== null;
  if (event.detail < 2 || !isOnButton) return;
  event.preventDefault();
  event.stopPropagation();
}
