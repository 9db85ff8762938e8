import {
  MutationCache,
  QueryCache,
  QueryClient,
  useQuery,
  type UseQueryOptions,
  type UseQueryResult,
} from "@tanstack/react-query";
import type { ApiRequest, ApiResponse, Me, RouteName } from "#protocol";
import { api, hasCode } from "./api.ts";

const RETRIES = 2;

function noticeSignOut(error: Error): void {
  if (hasCode(error, "unauthenticated")) setSession(null);
}

// The server may be on this machine, so what the browser says of its network does not matter.
// Nor may a turn-in wait silently for a connection while its deadline passes.
const networkMode = "always";

export const queries = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  defaultOptions: {
    mutations: { networkMode },
    queries: {
      networkMode,
      staleTime: 10_000,
      retry: (failures, error) =>
        failures < RETRIES && hasCode(error, "unreachable", "unavailable"),
    },
  },
});

/** Forgets all that was loaded, so that the next person at this browser sees none of it. */
export function setSession(me: Me | null): void {
  void queries.cancelQueries({ queryKey: ["getSession"] }, { revert: false, silent: true });
  queries.setQueryData(["getSession", {}], { me });
  queries.removeQueries({ predicate: (query) => query.queryKey[0] !== "getSession" });
}

type Options<Data> = Pick<UseQueryOptions<Data>, "refetchInterval" | "enabled">;

/** The answer of a GET route, cached under the route's name and the request. */
export function useApi<Name extends RouteName>(
  name: Name,
  request: ApiRequest<Name>,
  options: Options<ApiResponse<Name>> = {},
): UseQueryResult<ApiResponse<Name>> {
  const call = api[name] as (request: unknown) => Promise<ApiResponse<Name>>;
  return useQuery({ queryKey: [name, request], queryFn: () => call(request), ...options });
}
