import type { MouseEvent } from "react";

/**
 * For `onClickCapture`. The server often answers between the clicks of a double click, and the
 * second would act again, or close the dialog that has just shown a token for the only time.
 */
export function ignoreSecondClick(event: MouseEvent): void {
  const isOnButton = event.target instanceof Element && event.target.closest("button") !== null;
  if (event.detail < 2 || !isOnButton) return;
  event.preventDefault();
  event.stopPropagation();
}
