import * as z from "zod";

export function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/**
 * Returns whether it is safe to send a secret to this URL: it must use HTTPS (or HTTP on loopback),
 * and contain no user name or password.
 */
export function isSecureUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, username, password } = new URL(text);
  if (username !== "" || password !== "") return false;
  return protocol === "https:" || (protocol === "http:" && isLoopback(text));
}

export const secureUrlSchema = z
  .string()
  .trim()
  .max(2000)
  .refine(isSecureUrl, "must be an https:// address (http:// only on loopback), with no password");
