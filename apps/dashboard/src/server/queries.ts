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
import { client, type ReadName } from "./client.ts";
import { PACES } from "./paces.ts";
import { shownLogin, showPerson } from "./shown-person.ts";
import { forget, recall, remember } from "./tab-storage.ts";

const RETRIES = 2;
const SESSION_KEY = ["getSession", {}];

const LOST_CHANGE = "lost change";

/** The page belongs to the first person whom it shows, until someone signs in on it. */
function noticeFirstPerson(): void {
  const me = queries.getQueryData<ApiResponse<"getSession">>(SESSION_KEY)?.me;
  if (me && shownLogin() === null) showPerson(me.person.login);
}

export function noticeSignOut(error: Error): void {
  if (!hasCode(error, "unauthenticated")) return;
  setSession(null);
  // The cause may be that someone else has signed in.
  void queries.invalidateQueries({ queryKey: SESSION_KEY });
}

/** The form that would show the refusal is about to give way to the one for signing in. */
function noticeLostChange(error: Error): void {
  if (!hasCode(error, "unauthenticated")) return;
  toastError("You were signed out, so that was NOT done. Sign in, and do it again.");
  remember(LOST_CHANGE, "yes");
  setSession(null);
}

// The server may be on this machine, so what the browser says of its network does not matter.
// Nor may a turn-in wait silently for a connection while its deadline passes.
const networkMode = "always";

export const queries = new QueryClient({
  queryCache: new QueryCache({ onSuccess: noticeFirstPerson, onError: noticeSignOut }),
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
  const me = await client.signIn({ body: { token } }).catch((cause: Error) => {
    // A wrong token has the code of a lost session, and must not be taken for one.
    throw new Error(describeError(cause), { cause });
  });
  forgetAnswers();
  showPerson(me.person.login);
  setSession(me);
  if (recall(LOST_CHANGE) === null) return;
  forget(LOST_CHANGE);
  toastError("You were signed out, so your last change was NOT done. Do it again.");
}

/** The pages go first, so that none of them asks the server anything once the session has ended. */
export async function signOut(me: Me): Promise<void> {
  setSession(null);
  forget("");
  try {
    await client.signOut();
    forgetAnswers();
  } catch (error) {
    if (hasCode(error, "unauthenticated")) return;
    setSession(me);
    toastError("The server did not answer, so you are still signed in.");
  }
}

type Options<Data> = Pick<UseQueryOptions<Data>, "refetchOnMount">;

/** The answer of a GET route, cached under the route's name and the request. */
export function useApi<Name extends ReadName>(
  name: Name,
  request: ApiRequest<Name>,
  options: Options<ApiResponse<Name>> = {},
): UseQueryResult<ApiResponse<Name>> {
  const call = api[name] as (request: unknown) => Promise<ApiResponse<Name>>;
  return useQuery({
    queryKey: [name, request],
    queryFn: () => call(request),
    refetchInterval: ({ state }) => (state.data && PACES[name]?.(state.data)) ?? false,
    ...options,
  });
}
