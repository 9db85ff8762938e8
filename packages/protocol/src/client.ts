/** A typed client with a method for each route. It needs only `fetch`. */
import type { z } from "zod";
import {
  API_PREFIX,
  withGradeChangeFields,
  CSRF_HEADER,
  IDEMPOTENCY_KEY_HEADER,
  type NamedFile,
  type ResponseOf,
  type Route,
} from "./route.ts";
import { routes, type RouteName, type Routes } from "./routes/index.ts";
import type { ChangeQuery } from "./schemas/effects.ts";
import { errorSchema, type ErrorCode } from "./schemas/values.ts";
import { SEEN_HEADER, seenHeaderOf } from "./seen.ts";

/**
 * `unreachable` means that no response came, and `bad-response` that the response was not in this
 * API's format.
 */
type ApiErrorCode = ErrorCode | "unreachable" | "bad-response";

export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly code: ApiErrorCode;
  /** The HTTP status, or 0 if no response came. */
  readonly status: number;
  readonly details: readonly string[];
  readonly requestId: string | null;

  constructor(
    code: ApiErrorCode,
    message: string,
    more: { status?: number; details?: string[]; requestId?: string; cause?: unknown } = {},
  ) {
    super(message, { cause: more.cause });
    this.code = code;
    this.status = more.status ?? 0;
    this.details = more.details ?? [];
    this.requestId = more.requestId ?? null;
  }
}

/**
 * The `params`, `query` or `body` of a request. It is optional if none of its fields is required.
 */
type Part<R, Key extends string> =
  R extends Record<Key, infer Schema extends z.ZodType>
    ? Record<never, never> extends z.input<Schema>
      ? Partial<Record<Key, z.input<Schema>>>
      : Record<Key, z.input<Schema>>
    : unknown;

type RequestOf<R extends Route> = Part<R, "params"> &
  Part<R, "query"> &
  Part<R, "body"> &
  (R extends { canChangeGrades: true } ? { query?: ChangeQuery } : unknown) &
  (R extends { upload: true } ? { file: NamedFile } : unknown) &
  (R extends { acceptsIdempotencyKey: true } ? { idempotencyKey?: string } : unknown) & {
    /**
     * The current value as the user last saw it. The server refuses the change if the stored value
     * now differs.
     */
    seen?: unknown;
    signal?: AbortSignal;
  };

export type ApiRequest<Name extends RouteName> = RequestOf<Routes[Name]>;
export type ApiResponse<Name extends RouteName> = ResponseOf<Routes[Name]>;

export type Client = {
  [Name in RouteName]: Record<never, never> extends ApiRequest<Name>
    ? (request?: ApiRequest<Name>) => Promise<ApiResponse<Name>>
    : (request: ApiRequest<Name>) => Promise<ApiResponse<Name>>;
};

interface ClientOptions {
  /** The server's address. In a browser, "" means the page's own origin. */
  url: string;
  /** A browser passes no token, and sends its session cookie instead. */
  token?: string;
  /** A replacement for `fetch`. */
  transport?: (url: string, init: RequestInit) => Promise<Response>;
}

interface AnyRequest {
  params?: Record<string, string | number>;
  query?: Record<string, string | number | boolean | undefined>;
  body?: unknown;
  file?: NamedFile;
  idempotencyKey?: string;
  seen?: unknown;
  signal?: AbortSignal;
}

function pathAndQueryOf(route: Route, { params = {}, query = {} }: AnyRequest): string {
  const path = route.path.replace(/:(\w+)/g, (_, key: string) =>
    encodeURIComponent(String(params[key])),
  );
  const search = new URLSearchParams();
  for (const [key, value] of Object.entries(query)) {
    if (value !== undefined) search.set(key, String(value));
  }
  const searchText = search.toString();
  return API_PREFIX + path + (searchText === "" ? "" : `?${searchText}`);
}

function requestInitOf(route: Route, request: AnyRequest, token: string | undefined): RequestInit {
  const headers: Record<string, string> = { [CSRF_HEADER]: "1" };
  if (token !== undefined) headers.authorization = `Bearer ${token}`;
  if (request.idempotencyKey !== undefined)
    headers[IDEMPOTENCY_KEY_HEADER] = request.idempotencyKey;
  if (request.seen !== undefined) headers[SEEN_HEADER] = seenHeaderOf(request.seen);
  // Redirects are not followed, because that would turn a POST into a GET and drop the token.
  const init = {
    method: route.method,
    headers,
    signal: request.signal,
    redirect: "manual",
  } as const;

  if (request.file !== undefined) {
    const form = new FormData();
    form.set("file", new Blob([new Uint8Array(request.file.bytes)]), request.file.name);
    return { ...init, body: form };
  }
  if (route.body === undefined) return init;
  headers["content-type"] = "application/json";
  return { ...init, body: JSON.stringify(request.body ?? {}) };
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

function parseResponse(
  route: Route,
  response: Response,
  bytes: Uint8Array,
  server: string,
): unknown {
  const { status, headers } = response;
  if (response.ok && route.response === "file") {
    const name = /filename\*=UTF-8''([^;]+)/.exec(headers.get("content-disposition") ?? "")?.[1];
    if (name !== undefined) return { name: decodeURIComponent(name), bytes };
  } else if (response.ok && route.response !== "file") {
    const parsed = route.response.safeParse(parseJson(bytes));
    if (parsed.success) return parsed.data;
  } else {
    const refusal = errorSchema.safeParse(parseJson(bytes)).data?.error;
    if (refusal)
      throw new ApiError(refusal.code as ErrorCode, refusal.message, { ...refusal, status });
  }
  throw new ApiError("bad-response", describeUnexpectedResponse(response, server), { status });
}

/**
 * Describes a response that is not in this API's format. It usually comes from the proxy in front
 * of the server.
 */
function describeUnexpectedResponse({ status, headers }: Response, server: string): string {
  const location = headers.get("location");
  if (location !== null) return `${server} redirects to ${location}. Use that server's address.`;
  const responded = `${server} responded with HTTP ${status}`;
  if (status === 413)
    return `${responded}: the request is too large for the proxy in front of it. Ask the server's administrator to raise the proxy's limit.`;
  if (status >= 502 && status <= 504) return `${responded}: Umix is down or busy behind its proxy.`;
  return `${responded}, in a form that this version of Umix does not understand. Check the server's address, and that your version matches the server's.`;
}

/**
 * Creates the client. A method that fails rejects with an ApiError, or with `signal.reason` if it
 * was aborted.
 */
export function createClient({ url, token, transport }: ClientOptions): Client {
  const base = url.replace(/(?<!\/)\/+$/, "");
  const server = base === "" ? "The server" : base;

  async function call(route: Route, request: AnyRequest = {}): Promise<unknown> {
    let response: Response;
    let bytes: Uint8Array;
    try {
      response = await (transport ?? fetch)(
        base + pathAndQueryOf(route, request),
        requestInitOf(route, request, token),
      );
      bytes = new Uint8Array(await response.arrayBuffer());
    } catch (cause) {
      request.signal?.throwIfAborted();
      throw new ApiError("unreachable", `${server} cannot be reached.`, { cause });
    }
    return parseResponse(route, response, bytes, server);
  }

  const methods = Object.entries<Route>(routes).map(([name, route]) => [
    name,
    (request?: AnyRequest) => call(withGradeChangeFields(route), request),
  ]);
  return Object.fromEntries(methods) as Client;
}
