import { useEffect, useEffectEvent } from "react";

const FIELD_OR_DIALOG = "input, textarea, select, dialog";

/**
 * Registers single-key shortcuts for the whole page, keyed by `KeyboardEvent.key`. They are off
 * while the focus is in a field or a dialog.
 */
export function useHotkeys(handlers: Record<string, (() => void) | undefined>): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target instanceof Element && event.target.closest(FIELD_OR_DIALOG)) return;
    const handler = handlers[event.key];
    if (!handler) return;
    event.preventDefault();
    handler();
  });

  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    document.addEventListener("keydown", listener);
    return () => document.removeEventListener("keydown", listener);
  }, []);
}
