import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { api } from "./api.ts";
import { queries } from "./queries.ts";

const KEY = "revision";
const POLL_MS = 2000;

/** A turned-in file and a grader version never change. */
const NOT_RELOADED: unknown[] = [KEY, "getSubmissionSource", "getGrader"];

async function followRevision(): Promise<string> {
  const known = queries.getQueryData<string>([KEY]);
  const { revision } = await api.getRevision();
  if (known !== undefined && known !== revision) {
    // Waiting here holds back the next poll, so a slow server is not asked ever faster.
    await queries.invalidateQueries({
      predicate: (query) => !NOT_RELOADED.includes(query.queryKey[0]),
    });
  }
  return revision;
}

/** Reloads what is on the screen whenever the course changes, while the tab is visible. */
export function useLiveUpdates(enabled: boolean): UseQueryResult<string> {
  return useQuery({
    queryKey: [KEY],
    queryFn: followRevision,
    enabled,
    refetchInterval: POLL_MS,
    staleTime: 0,
  });
}
