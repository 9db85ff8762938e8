import { useSyncExternalStore } from "react";

interface SharedValue<Value> {
  get: () => Value | null;
  set: (next: Value | null) => void;
  /** A hook that returns the value, and re-renders the calling component when the value is set. */
  useValue: () => Value | null;
}

/** Holds a value that code outside React sets, and components show. It is null at first. */
export function createSharedValue<Value>(): SharedValue<Value> {
  let current: Value | null = null;
  const changes = new EventTarget();
  const get = (): Value | null => current;

  function set(next: Value | null): void {
    current = next;
    changes.dispatchEvent(new Event("change"));
  }

  function subscribe(listener: () => void): () => void {
    changes.addEventListener("change", listener);
    return () => changes.removeEventListener("change", listener);
  }

  function useValue(): Value | null {
    return useSyncExternalStore(subscribe, get);
  }

  return { get, set, useValue };
}
