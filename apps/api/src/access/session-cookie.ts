import { API_PREFIX } from "#protocol";
import type { CookieSerializeOptions } from "@fastify/cookie";
import type { FastifyReply, FastifyRequest } from "fastify";

export const SESSION_COOKIE = "umix_session";

export const SESSION_LIFETIME_SECONDS = 7 * 24 * 60 * 60;

function optionsFor({ protocol, headers }: FastifyRequest): CookieSerializeOptions {
  // The Origin header shows that the browser uses TLS, even behind a proxy whose X-Forwarded-Proto
  // is not trusted.
  const secure = protocol === "https" || headers.origin?.startsWith("https:") === true;
  return { path: API_PREFIX, httpOnly: true, sameSite: "strict", secure };
}

export function readSessionCookie(request: FastifyRequest): string | undefined {
  return request.cookies[SESSION_COOKIE];
}

/**
 * Pass `publicUrl` when the request comes from another site, since its Origin header then says
 * nothing about our own TLS.
 */
export function setSessionCookie(reply: FastifyReply, secret: string, publicUrl?: string): void {
  reply.setCookie(SESSION_COOKIE, secret, {
    ...optionsFor(reply.request),
    ...(publicUrl && { secure: publicUrl.startsWith("https:") }),
    maxAge: SESSION_LIFETIME_SECONDS,
  });
}

export function clearSessionCookie(reply: FastifyReply): void {
  reply.clearCookie(SESSION_COOKIE, optionsFor(reply.request));
}
