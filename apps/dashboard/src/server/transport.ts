/**
 * Sends a page's requests. Each has a time-out, and a header that names the signed-in person for
 * whom the page was opened.
 */
import { IDEMPOTENCY_KEY_HEADER, PERSON_HEADER } from "#protocol";
import { tabLogin } from "./tab-login.ts";
import { upload } from "./upload.ts";

/** A request with an idempotency key can safely be sent again, so it has a short time-out. */
const KEYED_TIMEOUT_MS = 20_000;

/** Checking a grader or importing a large roster can take minutes. */
const TIMEOUT_MS = 300_000;

export function transport(url: string, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  const login = tabLogin();
  if (login !== null) headers.set(PERSON_HEADER, encodeURIComponent(login));
  const timeoutMs = headers.has(IDEMPOTENCY_KEY_HEADER) ? KEYED_TIMEOUT_MS : TIMEOUT_MS;
  if (init.body instanceof FormData) return upload(url, headers, init.body, timeoutMs);
  return fetch(url, { ...init, headers, signal: init.signal ?? AbortSignal.timeout(timeoutMs) });
}
