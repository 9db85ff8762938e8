/**
 * Sends requests that change data, so that they are safe to retry. If the response is lost, the
 * change may or may not have been made, and the user is told so. On a route that takes an
 * Idempotency-Key, a repeated request has the same key, so the change is made only once.
 */
import { ApiError, routes, type NamedFile, type Route, type RouteName } from "#protocol";
import { removeTabItemsWithPrefix, getTabItem, setTabItem } from "./tab-storage.ts";

export interface ChangeRequest {
  params?: object;
  query?: { dryRun?: boolean; receivedAt?: string };
  body?: { text?: string };
  file?: NamedFile;
  idempotencyKey?: string;
}

type Call = (request: ChangeRequest) => Promise<unknown>;

/**
 * Whether the change may have been made despite this error. That is so if no response came, or if
 * the server or its proxy failed.
 */
function isUncertain(error: unknown): error is ApiError {
  if (!(error instanceof ApiError) || error.code === "unavailable") return false;
  return error.status < 300 || error.status >= 500;
}

function describeUnconfirmedChange(
  { acceptsIdempotencyKey }: Route,
  { file }: ChangeRequest,
): string {
  if (!acceptsIdempotencyKey) {
    return "The server did not confirm this, so it may or may not have been done. Check before you do it again.";
  }
  return file === undefined
    ? "The server did not confirm this, so it may NOT have arrived. Send it again: no duplicate will be stored."
    : `The server did not confirm the upload, so ${file.name} may NOT have been received. Send it again: it will not be counted twice.`;
}

/**
 * Returns a random idempotency key. `crypto.randomUUID` is not used, because a page served over
 * plain HTTP lacks it.
 */
function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

/**
 * Returns the FNV-1a checksum. A collision is harmless: the server refuses the reused idempotency
 * key, and the next attempt gets a new key.
 */
function checksumOf(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193) >>> 0, 0x811c9dc5);
}

/**
 * Sends a change with an idempotency key. The key is kept in the tab's storage until the change is
 * made or is refused as a conflict, so a retry after a reload uses the same key.
 */
async function callWithKey(name: RouteName, request: ChangeRequest, call: Call): Promise<unknown> {
  const { params, query, body, file } = request;
  const storageKey = `unanswered ${JSON.stringify([name, params])}`;
  const textBytes = new TextEncoder().encode(
    JSON.stringify([body?.text, file?.name, query?.receivedAt]),
  );
  const checksumPrefix = `${checksumOf(textBytes)}-${checksumOf(file?.bytes ?? new Uint8Array())}-`;
  const storedKey = getTabItem(storageKey);
  const idempotencyKey = storedKey?.startsWith(checksumPrefix)
    ? storedKey
    : checksumPrefix + newKey();
  setTabItem(storageKey, idempotencyKey);
  try {
    const response = await call({ ...request, idempotencyKey });
    if (!query?.dryRun) removeTabItemsWithPrefix(storageKey);
    return response;
  } catch (error) {
    // A conflict means that the key cannot be reused, for example because the turn-in that was made
    // with it has been withdrawn. The next attempt needs a new key.
    if (error instanceof ApiError && error.code === "conflict")
      removeTabItemsWithPrefix(storageKey);
    throw error;
  }
}

/**
 * Sends a change, with an idempotency key if its route takes one. If the response is lost, the
 * error says that the change may have been made.
 */
export async function callIdempotently(
  name: RouteName,
  request: ChangeRequest,
  call: Call,
): Promise<unknown> {
  const route: Route = routes[name];
  const needsKey = route.acceptsIdempotencyKey && request.idempotencyKey === undefined;
  try {
    return await (needsKey ? callWithKey(name, request, call) : call(request));
  } catch (cause) {
    if (!isUncertain(cause) || request.query?.dryRun) throw cause;
    const details = cause.code === "bad-response" ? [cause.message] : [];
    const { code, status } = cause;
    throw new ApiError(code, describeUnconfirmedChange(route, request), { status, details, cause });
  }
}
