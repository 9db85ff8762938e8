import {
  MutationCache,
  QueryCache,
  QueryClient,
  useQuery,
  type UseQueryOptions,
  type UseQueryResult,
} from "@tanstack/react-query";
import type { ApiRequest, ApiResponse, Me } from "#protocol";
import { toastError } from "../ui/toasts.tsx";
import { api, hasCode } from "./api.ts";
import { client, type ReadName } from "./client.ts";

const RETRIES = 2;
const SESSION_KEY = ["getSession", {}];

function noticeSignOut(error: Error): void {
  if (hasCode(error, "unauthenticated")) setSession(null);
}

/** The form that would show the refusal is about to give way to the one for signing in. */
function noticeLostChange(error: Error): void {
  const wasSignedIn = queries.getQueryData<ApiResponse<"getSession">>(SESSION_KEY)?.me;
  if (!wasSignedIn || !hasCode(error, "unauthenticated")) return;
  toastError("You were signed out, so that was NOT done. Sign in, and do it again.");
  setSession(null);
}

// The server may be on this machine, so what the browser says of its network does not matter.
// Nor may a turn-in wait silently for a connection while its deadline passes.
const networkMode = "always";

export const queries = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeLostChange }),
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

function setSession(me: Me | null): void {
  void queries.cancelQueries({ queryKey: SESSION_KEY }, { revert: false, silent: true });
  queries.setQueryData(SESSION_KEY, { me });
}

/** So that the next person at this browser sees nothing of the last one's. */
function forgetAnswers(): void {
  const kept: unknown[] = ["getSession", "getSignInOptions"];
  queries.removeQueries({ predicate: (query) => !kept.includes(query.queryKey[0]) });
}

/** `token` can also be the code of a one-time link. */
export async function signIn(token: string): Promise<void> {
  const me = await client.signIn({ body: { token } });
  forgetAnswers();
  setSession(me);
}

/** The pages go first, so that none of them asks the server anything once the session has ended. */
export async function signOut(me: Me): Promise<void> {
  setSession(null);
  try {
    await client.signOut();
    forgetAnswers();
  } catch (error) {
    if (hasCode(error, "unauthenticated")) return;
    setSession(me);
    toastError("The server did not answer, so you are still signed in.");
  }
}

type Options<Data> = Pick<UseQueryOptions<Data>, "refetchInterval" | "refetchOnMount">;

/** The answer of a GET route, cached under the route's name and the request. */
export function useApi<Name extends ReadName>(
  name: Name,
  request: ApiRequest<Name>,
  options: Options<ApiResponse<Name>> = {},
): UseQueryResult<ApiResponse<Name>> {
  const call = api[name] as (request: unknown) => Promise<ApiResponse<Name>>;
  return useQuery({ queryKey: [name, request], queryFn: () => call(request), ...options });
}
