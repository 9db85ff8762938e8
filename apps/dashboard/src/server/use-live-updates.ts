/** Keeps open pages up to date. All data on the screen is refetched together, to be consistent. */
import { useQuery, type InvalidateOptions, type UseQueryResult } from "@tanstack/react-query";
import { api } from "./api.ts";
import { queryClient } from "./queries.ts";

const POLL_QUERY_KEY = "revision";

/**
 * Staff's pages poll the course's revision, a value that changes whenever the course's data does.
 * That request is cheap, and data is refetched only when the revision changes.
 */
const STAFF_POLL_MS = 2000;

/**
 * A student's pages refetch on a timer, because the revision would reveal when others' work or
 * hidden results change.
 */
const STUDENT_REFETCH_MS = 10_000;

/**
 * The queries that are never refetched: the poll itself, and turned-in files and grader versions,
 * which never change.
 */
const NOT_REFETCHED: unknown[] = [POLL_QUERY_KEY, "getSubmissionSource", "getGrader"];

/**
 * Refetches the page's data. The next poll waits for the refetch to finish, so requests do not pile
 * up on a slow server.
 */
function refetchAll(options?: InvalidateOptions): Promise<void> {
  return queryClient.invalidateQueries(
    { predicate: (query) => !NOT_REFETCHED.includes(query.queryKey[0]) },
    options,
  );
}

async function refetchIfRevisionChanged(): Promise<string> {
  const known = queryClient.getQueryData<string>([POLL_QUERY_KEY]);
  const { revision } = await api.getRevision();
  if (known !== undefined && known !== revision) await refetchAll();
  return revision;
}

async function refetchOnTimer(): Promise<string> {
  // A request that is already in flight is not restarted.
  if (queryClient.getQueryData([POLL_QUERY_KEY]) !== undefined)
    await refetchAll({ cancelRefetch: false });
  return "unknown";
}

/** Polls while the tab is visible, and at once when the tab becomes visible again. */
export function useLiveUpdates(isStaff: boolean): UseQueryResult<string> {
  return useQuery({
    queryKey: [POLL_QUERY_KEY],
    queryFn: isStaff ? refetchIfRevisionChanged : refetchOnTimer,
    refetchInterval: isStaff ? STAFF_POLL_MS : STUDENT_REFETCH_MS,
    staleTime: 0,
  });
}
