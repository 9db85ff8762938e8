/**
 * Marks a browser in which someone has signed out, so that the next campus sign-in asks for a
 * password. The campus's own session outlives ours, and would sign the next person at a shared
 * machine in as the previous one.
 */
import type { CookieSerializeOptions } from "@fastify/cookie";
import type { FastifyReply, FastifyRequest } from "fastify";

const COOKIE_NAME = "umix_signed_out";

/**
 * The cookie's lifetime. It is longer than that of an idle session at a campus's sign-in service.
 */
const LIFETIME_SECONDS = 90 * 24 * 60 * 60;

const OPTIONS: CookieSerializeOptions = { path: "/auth/oidc", httpOnly: true, sameSite: "lax" };

export function markSignedOut(reply: FastifyReply, publicUrl: string | undefined): void {
  const secure = publicUrl?.startsWith("https:") === true;
  reply.setCookie(COOKIE_NAME, "1", { ...OPTIONS, secure, maxAge: LIFETIME_SECONDS });
}

export function isMarkedSignedOut(request: FastifyRequest): boolean {
  return request.cookies[COOKIE_NAME] === "1";
}

export function unmarkSignedOut(reply: FastifyReply): void {
  if (isMarkedSignedOut(reply.request)) reply.clearCookie(COOKIE_NAME, OPTIONS);
}
