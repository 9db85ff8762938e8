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
import { api, describeError, hasCode } from "./api.ts";
import { client, type ReadOnlyRouteName } from "./client.ts";
import { POLL_INTERVALS } from "./poll-intervals.ts";
import { tabLogin, setTabLogin } from "./tab-login.ts";
import { removeTabItemsWithPrefix, getTabItem, setTabItem } from "./tab-storage.ts";

const RETRIES = 2;
const SESSION_KEY = ["getSession", {}];

/** The key in the tab's storage that is set when a change fails because the session had ended. */
const LOST_CHANGE_KEY = "lost change";

/**
 * Records whose session the page first loaded, so that a sign-in from another window can be
 * noticed.
 */
function recordFirstLogin(): void {
  const me = queryClient.getQueryData<ApiResponse<"getSession">>(SESSION_KEY)?.me;
  if (me && tabLogin() === null) setTabLogin(me.person.login);
}

export function handleUnauthenticatedError(error: Error): void {
  if (!hasCode(error, "unauthenticated")) return;
  setSession(null);
  // The session is loaded again, since someone else may have signed in from another window.
  void queryClient.invalidateQueries({ queryKey: SESSION_KEY });
}

/**
 * Reports that a change failed because the session had ended. It uses a toast, because the sign-in
 * form is about to replace the form that would have shown the error.
 */
function reportLostChange(error: Error): void {
  if (!hasCode(error, "unauthenticated")) return;
  toastError(
    "You were signed out, so your last action was NOT carried out. Sign in, and do it again.",
  );
  setTabItem(LOST_CHANGE_KEY, "yes");
  setSession(null);
}

// Requests are sent even if the browser thinks that it is offline. The server may be on this
// machine, and a turn-in must fail visibly rather than wait for a connection while its deadline
// passes.
const networkMode = "always";

export const queryClient = new QueryClient({
  queryCache: new QueryCache({ onSuccess: recordFirstLogin, onError: handleUnauthenticatedError }),
  mutationCache: new MutationCache({ onError: reportLostChange }),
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
  void queryClient.cancelQueries({ queryKey: SESSION_KEY }, { revert: false, silent: true });
  queryClient.setQueryData(SESSION_KEY, { me });
}

/**
 * Empties the cache, so that the next person at this browser sees none of the last person's data.
 */
function clearQueryCache(): void {
  const kept: unknown[] = ["getSession", "getSignInOptions"];
  queryClient.removeQueries({ predicate: (query) => !kept.includes(query.queryKey[0]) });
}

/** `token` can also be the code of a one-time link. */
export async function signIn(token: string): Promise<void> {
  const me = await client.signIn({ body: { token } }).catch((cause: Error) => {
    // A wrong token has the same error code as an expired session. Throwing a plain Error keeps a
    // wrong token from being handled as an expired session.
    throw new Error(describeError(cause), { cause });
  });
  clearQueryCache();
  setTabLogin(me.person.login);
  setSession(me);
  if (getTabItem(LOST_CHANGE_KEY) === null) return;
  removeTabItemsWithPrefix(LOST_CHANGE_KEY);
  toastError("You were signed out, so your last action was NOT carried out. Do it again.");
}

/**
 * Signs out. The cached session is cleared first, which unmounts the pages, so that none of them
 * makes a request after the server has ended the session.
 */
export async function signOut(me: Me): Promise<void> {
  setSession(null);
  removeTabItemsWithPrefix("");
  try {
    await client.signOut();
    clearQueryCache();
  } catch (error) {
    if (hasCode(error, "unauthenticated")) return;
    setSession(me);
    toastError("Signing out failed, so you are still signed in. Try again.");
  }
}

type Options<Data> = Pick<UseQueryOptions<Data>, "refetchOnMount">;

/** Fetches a GET route's response, and caches it under the route's name and the request. */
export function useApi<Name extends ReadOnlyRouteName>(
  name: Name,
  request: ApiRequest<Name>,
  options: Options<ApiResponse<Name>> = {},
): UseQueryResult<ApiResponse<Name>> {
  const call = api[name] as (request: unknown) => Promise<ApiResponse<Name>>;
  return useQuery({
    queryKey: [name, request],
    queryFn: () => call(request),
    refetchInterval: ({ state }) => (state.data && POLL_INTERVALS[name]?.(state.data)) ?? false,
    ...options,
  });
}
