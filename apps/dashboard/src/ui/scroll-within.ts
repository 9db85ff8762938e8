/** The space to keep between the target and the container's edge. */
const SCROLL_MARGIN_PX = 56;

/** Like `scrollIntoView`, but scrolls only `container`, and never the page. */
export function scrollWithin(container: HTMLElement, target: Element): void {
  const outer = container.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  const margin = Math.min(SCROLL_MARGIN_PX, outer.height / 3);
  if (inner.top < outer.top + margin) container.scrollTop -= outer.top + margin - inner.top;
  else if (inner.bottom > outer.bottom - margin)
    container.scrollTop += inner.bottom - outer.bottom + margin;
}
