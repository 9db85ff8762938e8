/** Keeps open pages up to date. All data on the screen is refetched together, to be consistent. */
import { useQuery, type InvalidateOptions, type UseQueryResult } from "@tanstack/react-query";
import { api } from "./api.ts";
import { queries } from "./queries.ts";

const KEY = "revision";

/**
 * Staff's pages poll the course's revision, a value that changes whenever the course's data does.
 * That request is cheap, and data is refetched only when the revision changes.
 */
const STAFF_POLL_MS = 2000;

/**
 * A student's pages refetch on a timer, because the revision would reveal when others' work or
 * hidden results change.
 */
const STUDENT_RELOAD_MS = 10_000;

/**
 * The queries that are never refetched: the poll itself, and turned-in files and grader versions,
 * which never change.
 */
const NOT_RELOADED: unknown[] = [KEY, "getSubmissionSource", "getGrader"];

/**
 * Refetches the page's data. The next poll waits for it, so requests do not pile up on a slow
 * server.
 */
function reloadAll(options?: InvalidateOptions): Promise<void> {
  return queries.invalidateQueries(
    { predicate: (query) => !NOT_RELOADED.includes(query.queryKey[0]) },
    options,
  );
}

async function reloadIfRevisionChanged(): Promise<string> {
  const known = queries.getQueryData<string>([KEY]);
  const { revision } = await api.getRevision();
  if (known !== undefined && known !== revision) await reloadAll();
  return revision;
}

async function reloadOnTimer(): Promise<string> {
  // A request that is already in flight is not restarted.
  if (queries.getQueryData([KEY]) !== undefined) await reloadAll({ cancelRefetch: false });
  return "unknown";
}

/** Polls while the tab is visible, and at once when the tab becomes visible again. */
export function useLiveUpdates(isStaff: boolean): UseQueryResult<string> {
  return useQuery({
    queryKey: [KEY],
    queryFn: isStaff ? reloadIfRevisionChanged : reloadOnTimer,
    refetchInterval: isStaff ? STAFF_POLL_MS : STUDENT_RELOAD_MS,
    staleTime: 0,
  });
}
