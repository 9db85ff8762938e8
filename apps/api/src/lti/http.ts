/**
 * Every request to an LTI platform (a course site such as Canvas or Moodle) is sent from here. Each
 * request has a time-out and a limit on the response's size, and follows no redirect.
 */
import { installedVersion } from "#installation";
import { isSecureUrl } from "#protocol";
import * as z from "zod";

const TIMEOUT_MS = 20_000;
const MAX_RESPONSE_BYTES = 32 * 2 ** 20;

/** A request to the platform failed. The message is shown to staff, and holds no token. */
export class PlatformError extends Error {
  override readonly name = "PlatformError";
  /** The HTTP status, or null if no usable response came. */
  readonly status: number | null;
  /** True if the platform refused the request because of its rate limit. */
  readonly isThrottled: boolean;

  constructor(message: string, status: number | null = null, isThrottled: boolean = false) {
    super(message);
    this.status = status;
    this.isThrottled = isThrottled;
  }
}

export interface PlatformResponse {
  text: string;
  headers: Headers;
}

async function readWithinLimit({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    bytes += chunk.length;
    if (bytes > MAX_RESPONSE_BYTES)
      throw new Error(`the response is over ${MAX_RESPONSE_BYTES / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/**
 * Finds the reason in the body of an error response, and returns it as a sentence, or "" if there
 * is none. Canvas and Moodle each use several field names for the reason.
 */
function reasonIn(text: string): string {
  if (text.includes("fix_jwks_alg"))
    return " It could not fetch this server's public keys. Check that the course site can reach the address in UMIX_PUBLIC_URL.";
  const reason = /"(?:message|reason|error_description|error)"\s*:\s*"((?:[^"\\]|\\.){1,300})/.exec(
    text,
  )?.[1];
  return reason === undefined
    ? ""
    : ` It says: ${reason.replace(/\\(.)/g, "$1").replace(/\p{C}/gu, " ")}`;
}

export async function fetchFromPlatform(
  url: string,
  init: Omit<RequestInit, "headers"> & { headers?: Record<string, string> } = {},
): Promise<PlatformResponse> {
  if (!isSecureUrl(url))
    throw new PlatformError(
      "The course site gave a URL that is not HTTPS, so no request was sent to it.",
    );
  let response: Response;
  let text: string;
  try {
    response = await fetch(url, {
      ...init,
      headers: { "user-agent": `umix-grader/${installedVersion()}`, ...init.headers },
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    text = await readWithinLimit(response);
  } catch (error) {
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    throw new PlatformError(
      `The request to ${new URL(url).host} failed (${cause?.code ?? message}).`,
    );
  }
  const { ok, status, headers } = response;
  if (ok) return { text, headers };
  const isThrottled = status === 429 || (status === 403 && /rate limit/i.test(text));
  throw new PlatformError(
    `The course site responded with HTTP status ${status}.${reasonIn(text)}`,
    status,
    isThrottled,
  );
}

/** The content type is ignored, since Moodle labels some JSON as HTML. */
export function parseResponse<Value>({ text }: PlatformResponse, schema: z.ZodType<Value>): Value {
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const where =
      error instanceof z.ZodError
        ? ` The field "${z.core.toDotPath(error.issues[0]?.path ?? [])}" is missing or invalid.`
        : "";
    throw new PlatformError(`The course site's response does not follow the LTI standard.${where}`);
  }
}

/**
 * Resolves `url` against `trusted`, and throws if their origins differ. `trusted` is a URL from the
 * platform's signed launch message. Our access token must not be sent to any other origin.
 */
export function requireSameOrigin(url: string, trusted: string): string {
  const resolved = URL.parse(url, trusted);
  if (resolved?.origin === new URL(trusted).origin) return resolved.href;
  throw new PlatformError(
    "The course site sent a link to another host. The link was not followed, to protect the access token.",
  );
}
