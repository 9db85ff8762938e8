/**
 * A change whose answer is lost may or may not have been made. Its sender is told so, and where the
 * route takes an Idempotency-Key, sending the same again carries the same key and acts once.
 */
import { ApiError, routes, type NamedFile, type Route, type RouteName } from "#protocol";
import { forget, recall, remember } from "./tab-storage.ts";

export interface AnyChange {
  params?: object;
  query?: { dryRun?: boolean; receivedAt?: string };
  body?: { text?: string };
  file?: NamedFile;
  idempotencyKey?: string;
}

type Call = (request: AnyChange) => Promise<unknown>;

/** A refusal is certain. No answer is not, nor is a failure of the server or of its proxy. */
function isUncertain(error: unknown): error is ApiError {
  if (!(error instanceof ApiError) || error.code === "unavailable") return false;
  return error.status < 300 || error.status >= 500;
}

function describeDoubt({ takesKey }: Route, { file }: AnyChange): string {
  if (!takesKey) {
    return "The server did not confirm this, so it may or may not have been done. Check before you do it again.";
  }
  return file === undefined
    ? "The server did not confirm this, so it may NOT have arrived. Send it again: it will not be there twice."
    : `The server did not confirm it, so ${file.name} may NOT have been received. Send it again: it will not be counted twice.`;
}

/** Not `randomUUID`, which a page served over plain HTTP lacks. */
function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

/** FNV-1a. Should two contents have one checksum, the server refuses the key, and a new one is made. */
function checksumOf(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193) >>> 0, 0x811c9dc5);
}

/** The key is kept with the tab until the server has answered, so it outlives a reload. */
async function callWithKey(name: RouteName, request: AnyChange, call: Call): Promise<unknown> {
  const { params, query, body, file } = request;
  const place = `unanswered ${JSON.stringify([name, params])}`;
  const words = new TextEncoder().encode(
    JSON.stringify([body?.text, file?.name, query?.receivedAt]),
  );
  const content = `${checksumOf(words)}-${checksumOf(file?.bytes ?? new Uint8Array())}-`;
  const earlier = recall(place);
  const idempotencyKey = earlier?.startsWith(content) ? earlier : content + newKey();
  remember(place, idempotencyKey);
  try {
    const answer = await call({ ...request, idempotencyKey });
    if (!query?.dryRun) forget(place);
    return answer;
  } catch (error) {
    // The server will never take this key: it may be that of a turn-in that was withdrawn.
    if (error instanceof ApiError && error.code === "conflict") forget(place);
    throw error;
  }
}

export async function callRepeatably(
  name: RouteName,
  request: AnyChange,
  call: Call,
): Promise<unknown> {
  const route: Route = routes[name];
  const needsKey = route.takesKey && request.idempotencyKey === undefined;
  try {
    return await (needsKey ? callWithKey(name, request, call) : call(request));
  } catch (cause) {
    if (!isUncertain(cause) || request.query?.dryRun) throw cause;
    const details = cause.code === "bad-response" ? [cause.message] : [];
    const { code, status } = cause;
    throw new ApiError(code, describeDoubt(route, request), { status, details, cause });
  }
}
