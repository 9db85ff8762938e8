import { useEffect, useMemo, useSyncExternalStore } from "react";
import type { WorkbenchAssignment } from "../part.ts";
import type { Drafts, DraftsState } from "./drafts.ts";

/**
 * Syncs the drafts with their store when the tab gains or loses focus, or comes online. The browser
 * also asks before the tab closes, if that would lose changes. Returns a function that stops the
 * syncing.
 */
function startSyncing(drafts: Drafts): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  const refresh = (): void => void drafts.refresh();
  const save = (): void => void drafts.save();
  const confirmLeavingIfAtRisk = (event: Event): void => {
    if (drafts.getState().wouldLoseChangesOnClose) event.preventDefault();
  };
  drafts.open();
  addEventListener("focus", refresh, { signal });
  addEventListener("online", refresh, { signal });
  addEventListener("blur", save, { signal });
  addEventListener("beforeunload", confirmLeavingIfAtRisk, { signal });
  document.addEventListener("visibilitychange", () => (document.hidden ? save() : refresh()), {
    signal,
  });
  return () => {
    listening.abort();
    void drafts.close();
  };
}

interface PartWithState {
  part: WorkbenchAssignment;
  state: DraftsState;
}

/**
 * Combines the drafts of all the assignment's parts, such as pa3 and pa3-road, into one source for
 * `useSyncExternalStore`. Its snapshot changes only when some part's state does.
 */
function combine(parts: readonly WorkbenchAssignment[]): {
  subscribe: (listener: () => void) => () => void;
  read: () => PartWithState[];
} {
  const readAll = (): PartWithState[] =>
    parts.map((part) => ({ part, state: part.drafts.getState() }));
  let snapshot = readAll();
  return {
    subscribe(listener) {
      const cleanups = parts.map(({ drafts }) => drafts.subscribe(listener));
      return () => cleanups.forEach((cleanup) => cleanup());
    },
    read() {
      if (snapshot.some(({ part, state }) => part.drafts.getState() !== state))
        snapshot = readAll();
      return snapshot;
    },
  };
}

/** Returns each part with the state of its drafts. `parts` must be the same array in each render. */
export function useDrafts(parts: readonly WorkbenchAssignment[]): PartWithState[] {
  const { subscribe, read } = useMemo(() => combine(parts), [parts]);
  useEffect(() => {
    const cleanups = parts.map(({ drafts }) => startSyncing(drafts));
    return () => cleanups.forEach((cleanup) => cleanup());
  }, [parts]);
  return useSyncExternalStore(subscribe, read);
}
