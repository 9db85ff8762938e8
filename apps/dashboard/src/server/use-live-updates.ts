/** Keeps open pages up to date. All that is on the screen is reloaded together, so its parts agree. */
import { useQuery, type InvalidateOptions, type UseQueryResult } from "@tanstack/react-query";
import { api } from "./api.ts";
import { queries } from "./queries.ts";

const KEY = "revision";

/** Staff ask only whether anything has changed, which is cheap. */
const STAFF_POLL_MS = 2000;

/** A student may not learn when others' work or hidden results change, so their pages just reload. */
const STUDENT_RELOAD_MS = 10_000;

/** A turned-in file and a grader version never change. */
const NOT_RELOADED: unknown[] = [KEY, "getSubmissionSource", "getGrader"];

/** Waiting for this holds back the next poll, so a slow server is not asked ever faster. */
function reloadAll(options?: InvalidateOptions): Promise<void> {
  return queries.invalidateQueries(
    { predicate: (query) => !NOT_RELOADED.includes(query.queryKey[0]) },
    options,
  );
}

async function followRevision(): Promise<string> {
  const known = queries.getQueryData<string>([KEY]);
  const { revision } = await api.getRevision();
  if (known !== undefined && known !== revision) await reloadAll();
  return revision;
}

async function followClock(): Promise<string> {
  // An answer that is on its way already is new enough.
  if (queries.getQueryData([KEY]) !== undefined) await reloadAll({ cancelRefetch: false });
  return "unknown";
}

/** It runs while the tab is visible, and at once when the tab becomes visible again. */
export function useLiveUpdates(isStaff: boolean): UseQueryResult<string> {
  return useQuery({
    queryKey: [KEY],
    queryFn: isStaff ? followRevision : followClock,
    refetchInterval: isStaff ? STAFF_POLL_MS : STUDENT_RELOAD_MS,
    staleTime: 0,
  });
}
