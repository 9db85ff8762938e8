/**
 * A cookie with an encrypted (sealed) value, which carries state between the steps of a sign-in.
 */
import type { CookieSerializeOptions } from "@fastify/cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import type { Services } from "../services.ts";

/** The cookie's lifetime, which is long enough to enter a password and a second factor. */
const LIFETIME_SECONDS = 15 * 60;

export interface SealedCookie<Value> {
  set(reply: FastifyReply, value: Value): Promise<void>;
  read(request: FastifyRequest): Promise<Value | undefined>;
  clear(reply: FastifyReply): void;
}

export function sealedCookie<Value>(
  { sealer, publicUrl }: Services,
  purpose: string,
  schema: z.ZodType<Value>,
  { allowsCrossSitePost = false }: { allowsCrossSitePost?: boolean } = {},
): SealedCookie<Value> {
  const secure = publicUrl?.startsWith("https:") === true;
  // The prefix __Host- prevents other hosts of the campus's domain from setting this cookie.
  const name = `${secure ? "__Host-" : ""}umix_${purpose}`;
  // A POST from another site carries the cookie only with SameSite=None, which needs TLS. Plain
  // HTTP is allowed only when this server and the site that posts to it are both on localhost,
  // where Lax is enough.
  const sameSite = allowsCrossSitePost && secure ? "none" : "lax";
  const options: CookieSerializeOptions = { path: "/", httpOnly: true, sameSite, secure };
  return {
    async set(reply, value) {
      const sealed = await sealer.seal(purpose, value, LIFETIME_SECONDS);
      reply.setCookie(name, sealed, { ...options, maxAge: LIFETIME_SECONDS });
    },
    read: (request) => sealer.open(purpose, request.cookies[name], schema),
    clear: (reply) => void reply.clearCookie(name, options),
  };
}
