/** The space to keep between the target and the container's edge. */
const MARGIN = 56;

/** Like `scrollIntoView`, but scrolls only `container`, and never the page. */
export function scrollWithin(frame: HTMLElement, target: Element): void {
  const outer = frame.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  const margin = Math.min(MARGIN, outer.height / 3);
  if (inner.top < outer.top + margin) frame.scrollTop -= outer.top + margin - inner.top;
  else if (inner.bottom > outer.bottom - margin)
    frame.scrollTop += inner.bottom - outer.bottom + margin;
}
