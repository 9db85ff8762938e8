import { useEffect, useMemo, useSyncExternalStore } from "react";
import type { Part } from "../part.ts";
import type { Drafts, DraftsState } from "./drafts.ts";

/** Keeps the drafts in step with their store for as long as the component is mounted. */
function keepInStep(drafts: Drafts): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  const refresh = (): void => void drafts.refresh();
  const save = (): void => void drafts.save();
  const askIfAtRisk = (event: Event): void => {
    if (drafts.read().isAtRisk) event.preventDefault();
  };
  drafts.open();
  addEventListener("focus", refresh, { signal });
  addEventListener("online", refresh, { signal });
  addEventListener("blur", save, { signal });
  addEventListener("beforeunload", askIfAtRisk, { signal });
  document.addEventListener("visibilitychange", () => (document.hidden ? save() : refresh()), {
    signal,
  });
  return () => {
    listening.abort();
    void drafts.close();
  };
}

interface Kept {
  part: Part;
  state: DraftsState;
}

/** Reads the drafts of all parts as one store, whose snapshot changes only when one of theirs does. */
function combine(parts: readonly Part[]): {
  subscribe: (listener: () => void) => () => void;
  read: () => Kept[];
} {
  const readAll = (): Kept[] => parts.map((part) => ({ part, state: part.drafts.read() }));
  let snapshot = readAll();
  return {
    subscribe(listener) {
      const endings = parts.map(({ drafts }) => drafts.subscribe(listener));
      return () => endings.forEach((end) => end());
    },
    read() {
      if (snapshot.some(({ part, state }) => part.drafts.read() !== state)) snapshot = readAll();
      return snapshot;
    },
  };
}

/** Returns each part with the state of its drafts. `parts` must be the same array in each render. */
export function useDrafts(parts: readonly Part[]): Kept[] {
  const { subscribe, read } = useMemo(() => combine(parts), [parts]);
  useEffect(() => {
    const endings = parts.map(({ drafts }) => keepInStep(drafts));
    return () => endings.forEach((end) => end());
  }, [parts]);
  return useSyncExternalStore(subscribe, read);
}
