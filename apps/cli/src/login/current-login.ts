import { Failure } from "../failure.ts";
import { readSavedLogins, type Login } from "./saved-login.ts";

const HOW_TO_LOG_IN = "Run umix login with your course's address, or set UMIX_URL and UMIX_TOKEN.";

/**
 * Returns the URL and token to use. The server is UMIX_URL if that is set, else `kitServer`, else
 * that of the latest login. UMIX_TOKEN overrides the saved token. `kitServer` is the server that is
 * named in the folder's starter files (the kit). Those files could name any server, so a token is
 * sent to `kitServer` only if the user has logged in there.
 */
export async function currentLogin(kitServer?: string): Promise<Login> {
  const environmentUrl = urlInEnvironment();
  const token = process.env.UMIX_TOKEN?.trim();
  if (environmentUrl !== undefined && token)
    return { url: environmentUrl, token: parseToken(token) };
  const logins = await readSavedLogins();
  const [latest] = logins;
  if (latest === undefined) throw new Failure("You are not logged in.", HOW_TO_LOG_IN);
  const url = environmentUrl ?? kitServer ?? latest.url;
  const saved = logins.find((login) => login.url === url);
  if (saved !== undefined) return token ? { url, token: parseToken(token) } : saved;
  if (environmentUrl !== undefined) {
    throw new Failure(
      `You are logged in to ${latest.url}, but UMIX_URL names ${url}.`,
      "Unset UMIX_URL, or set UMIX_TOKEN too, or run umix login again.",
    );
  }
  throw new Failure(
    `This folder's kit came from ${url}, and you are not logged in there.`,
    `Run umix login ${url}\nIf your course has moved to ${latest.url}, set UMIX_URL to that address and run the assignment's getprogram command again.`,
  );
}

export function urlInEnvironment(): string | undefined {
  const url = process.env.UMIX_URL?.trim();
  return url ? parseServerUrl(url) : undefined;
}

/**
 * Parses an address as people type it. A missing scheme means https, or http for a loopback
 * address.
 */
export function parseServerUrl(typed: string): string {
  const text = typed.trim();
  const scheme = /^(localhost|127\.[\d.]+|\[::1\])(:|\/|$)/i.test(text) ? "http" : "https";
  const withScheme = text.includes("://") ? text : `${scheme}://${text}`;
  const url = URL.canParse(withScheme) ? new URL(withScheme) : null;
  if (url === null || !/^https?:$/.test(url.protocol)) {
    throw new Failure(
      `"${text}" is not a web address.`,
      "An address looks like https://umix.example.edu.",
    );
  }
  return url.origin + url.pathname.replace(/(?<!\/)\/+$/, "");
}

/** Parses a token that was copied from an email, perhaps with spaces or quotes around it. */
export function parseToken(typed: string): string {
  const token = typed.trim().replace(/^["'“‘](.*)["'”’]$/u, "$1");
  if (/^[!-~]+$/.test(token)) return token;
  throw new Failure(
    token === ""
      ? "No token was given."
      : "That token contains a space or another character that is not allowed.",
    "Copy it again from the message that your course sent you.",
  );
}
