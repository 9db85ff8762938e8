/** Authenticates the caller of a route, and checks that their role may use it. */
import { CSRF_HEADER, loginSchema, PERSON_HEADER, type Role, type Route } from "#protocol";
import { findCredential, type StoredCredential, type TokenKind } from "#store";
import cookie from "@fastify/cookie";
import rateLimit from "@fastify/rate-limit";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { hashOf } from "../accounts/tokens.ts";
import { Refusal } from "../refusal.ts";
import type { Services } from "../services.ts";
import { readSessionCookie } from "./session-cookie.ts";

export interface Authenticator {
  /**
   * Returns the caller of a route that is not public. Throws a Refusal if they may not use the
   * route.
   */
  authorize(request: FastifyRequest, route: Route): Promise<StoredCredential>;
  /**
   * Returns the holder of a token that someone typed or sent. Throws a Refusal if the token is
   * wrong.
   */
  checkToken(request: FastifyRequest, token: string, kinds: TokenKind[]): Promise<StoredCredential>;
  findSession(request: FastifyRequest): Promise<StoredCredential | undefined>;
  /**
   * Counts one attempt to enter a code from `umix login`, and throws a Refusal past the rate limit.
   * Without a limit the codes could be guessed, since they are short.
   */
  limitDeviceCodeAttempts(request: FastifyRequest): Promise<void>;
}

/**
 * The kinds of token that an Authorization header may hold: those that staff issue, the one in
 * UMIX_ADMIN_TOKEN, and those from `umix login`.
 */
export const BEARER_KINDS: TokenKind[] = ["issued", "configured", "device"];

const MAX_WRONG_TOKENS_PER_MINUTE = 20;
const MAX_DEVICE_CODE_ATTEMPTS_PER_MINUTE = 30;

/**
 * After too many wrong tokens from one address, a right token of at least this length is still
 * accepted, because a whole lab can share the address. A shorter token could be guessed, so it is
 * then refused even if it is right. Only a token that a person chose for UMIX_ADMIN_TOKEN can be
 * that short.
 */
const UNGUESSABLE_LENGTH = 16;

/**
 * Refuses a request from a page that was opened for another person. That happens because all
 * windows of a browser share one session cookie.
 */
function checkPageBelongsToCaller({ headers }: FastifyRequest, { person }: StoredCredential): void {
  const pageLogin = headers[PERSON_HEADER];
  if (pageLogin === undefined || pageLogin === encodeURIComponent(person.login)) return;
  throw new Refusal(
    "unauthenticated",
    `This page was opened under a different account, and this browser is now signed in as ${person.login}. Sign in again.`,
  );
}

export async function createAuthenticator(
  app: FastifyInstance,
  { db, now }: Services,
): Promise<Authenticator> {
  await app.register(cookie);
  await app.register(rateLimit, { global: false });
  const limiter = app.createRateLimit({ max: MAX_WRONG_TOKENS_PER_MINUTE, timeWindow: 60_000 });

  const codeLimiter = app.createRateLimit({
    max: MAX_DEVICE_CODE_ATTEMPTS_PER_MINUTE,
    timeWindow: 60_000,
    keyGenerator: ({ credential }) => `person ${credential?.person.id}`,
  });

  async function limitDeviceCodeAttempts(request: FastifyRequest): Promise<void> {
    const count = await codeLimiter(request);
    if (count.isAllowed || !count.isExceeded) return;
    throw new Refusal("rate-limited", "You have tried too many codes. Wait a minute.", {
      retryAfterSeconds: count.ttlInSeconds,
    });
  }

  async function limitWrongTokens(request: FastifyRequest, increment = true): Promise<void> {
    const count = await limiter(request, { increment });
    if (count.isAllowed || !count.isExceeded) return;
    throw new Refusal(
      "rate-limited",
      "Too many wrong tokens have come from this IP address. Check your token, and try again in a minute.",
      { retryAfterSeconds: count.ttlInSeconds },
    );
  }

  async function checkToken(
    request: FastifyRequest,
    token: string,
    kinds: TokenKind[],
  ): Promise<StoredCredential> {
    const isShort = token.length < UNGUESSABLE_LENGTH;
    const holder = await findCredential(db, hashOf(token), now());
    const isRight = holder !== undefined && kinds.includes(holder.kind);
    if (!isRight || isShort) await limitWrongTokens(request, !isRight);
    if (!isRight) {
      const message = "That token or link is wrong, or no longer valid. Ask the course's staff.";
      throw new Refusal("unauthenticated", message);
    }
    if (holder.person.active) return holder;
    throw new Refusal("unauthenticated", "You are no longer in this course. Ask its staff.");
  }

  async function findSession(request: FastifyRequest): Promise<StoredCredential | undefined> {
    const secret = readSessionCookie(request);
    if (secret === undefined) return undefined;
    const holder = await findCredential(db, hashOf(secret), now());
    return holder?.kind === "session" && holder.person.active ? holder : undefined;
  }

  async function identify(request: FastifyRequest, route: Route): Promise<StoredCredential> {
    const bearer = /^Bearer\s+(\S.*)$/i.exec(request.headers.authorization ?? "")?.[1];
    if (bearer !== undefined) return checkToken(request, bearer, BEARER_KINDS);
    const session = await findSession(request);
    if (session === undefined) {
      throw new Refusal("unauthenticated", "Sign in, or send a token as `Authorization: Bearer`.");
    }
    if (route.method === "GET" || CSRF_HEADER in request.headers) return session;
    throw new Refusal(
      "forbidden",
      `A request other than GET that uses the session cookie must include the header ${CSRF_HEADER}.`,
    );
  }

  async function authorize(request: FastifyRequest, route: Route): Promise<StoredCredential> {
    const holder = await identify(request, route);
    checkPageBelongsToCaller(request, holder);
    const { role, login } = holder.person;
    const loginInPath = loginSchema.safeParse((request.params as { login?: string }).login).data;
    const roles = route.roles as readonly Role[];
    if (roles.includes(role) || (loginInPath === login && route.rolesForSelf?.includes(role))) {
      return holder;
    }
    const who = roles.includes("ta") ? "the course's staff" : "an instructor";
    throw new Refusal("forbidden", `Only ${who} may do this.`);
  }

  return { authorize, checkToken, findSession, limitDeviceCodeAttempts };
}
