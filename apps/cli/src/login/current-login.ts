import { Failure } from "../failure.ts";
import { readSavedLogin, type Login } from "./saved-login.ts";

const HOW_TO_LOG_IN = "Run umix login with your course's address, or set UMIX_URL and UMIX_TOKEN.";

/** UMIX_URL and UMIX_TOKEN override what was saved. A saved token goes only to its own server. */
export async function currentLogin(): Promise<Login> {
  const url = await currentUrl();
  const token = process.env.UMIX_TOKEN?.trim();
  if (url !== null && token) return { url, token: parseToken(token) };
  const saved = await readSavedLogin();
  if (url === null || saved === null) throw new Failure("You are not logged in.", HOW_TO_LOG_IN);
  if (saved.url === url) return saved;
  throw new Failure(
    `You are logged in to ${saved.url}, but UMIX_URL names ${url}.`,
    "Unset UMIX_URL, or set UMIX_TOKEN too, or run umix login again.",
  );
}

export async function currentUrl(): Promise<string | null> {
  const url = process.env.UMIX_URL?.trim();
  return url ? parseServerUrl(url) : ((await readSavedLogin())?.url ?? null);
}

/** Takes an address as people type it. Without a scheme it is https, except on this machine. */
export function parseServerUrl(typed: string): string {
  const text = typed.trim();
  const scheme = /^(localhost|127\.[\d.]+|\[::1\])(:|\/|$)/i.test(text) ? "http" : "https";
  const whole = text.includes("://") ? text : `${scheme}://${text}`;
  const url = URL.canParse(whole) ? new URL(whole) : null;
  if (url === null || !/^https?:$/.test(url.protocol)) {
    throw new Failure(`"${text}" is not a web address.`, "It looks like https://umix.example.edu.");
  }
  return url.origin + url.pathname.replace(/(?<!\/)\/+$/, "");
}

/** Takes a token as it comes out of an email: perhaps with spaces or quotes round it. */
export function parseToken(typed: string): string {
  const token = typed.trim().replace(/^["'“‘](.*)["'”’]$/u, "$1");
  if (/^[!-~]+$/.test(token)) return token;
  throw new Failure(
    token === "" ? "No token was given." : "That token holds a space or an unusual character.",
    "Copy it again from the message that your course sent you.",
  );
}
