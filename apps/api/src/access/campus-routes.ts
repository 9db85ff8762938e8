/**
 * The routes of campus sign-in, which uses OpenID Connect: the redirect to the campus's identity
 * provider, the callback from it, and signing out.
 */
import type { FastifyInstance, FastifyReply } from "fastify";
import * as z from "zod";
import { describeCampusError, isProviderDown } from "../accounts/campus-provider.ts";
import { signInSecretsSchema, type Identity } from "../accounts/campus.ts";
import { sendPlainPage } from "../http/plain-page.ts";
import type { Services } from "../services.ts";
import { signInWithAccount } from "./sign-in.ts";
import { savePendingLink, CONFIRM_LINK_PATH } from "./pending-link.ts";
import { sealedCookie } from "./sealed-cookie.ts";
import { isMarkedSignedOut, unmarkSignedOut } from "./signed-out-cookie.ts";

export const CAMPUS_LOGIN_PATH = "/auth/oidc/login";
export const CAMPUS_LOGOUT_PATH = "/auth/oidc/logout";
const CALLBACK_PATH = "/auth/oidc/callback";

const loginQuerySchema = z.object({
  /**
   * The local path to open after signing in. `//host` and `/\host` are refused, because browsers
   * read them as another site.
   */
  next: z
    .string()
    .regex(/^\/(?![/\\])[!-~]{0,500}$/)
    .catch("/"),
  /**
   * True if someone who is already signed in wants to link (tie) the campus account to their own
   * record in the course, so that they can sign in with it from now on.
   */
  tie: z.stringbool().catch(false),
});

/**
 * What the cookie of a sign-in attempt holds. `checks` has the random values, such as `state`,
 * against which the callback is verified.
 */
const attemptSchema = loginQuerySchema.extend({ tie: z.boolean(), checks: signInSecretsSchema });

const callbackQuerySchema = z.object({
  state: z.string().catch(""),
  error: z.string().optional().catch(undefined),
});

/**
 * Returns the label from which a sign-in attempt's cookie is named. Each attempt has its own
 * cookie, so that two tabs can sign in at once.
 */
const cookieLabelOf = (state: string): string => `campus_${state.slice(0, 8)}`;

const FAILURES = {
  absent: [404, "Campus sign-in is not set up", "This course signs people in with tokens."],
  down: [
    502,
    "Campus sign-in is not responding",
    "Try again in a few minutes. If the course gave you a token, you can sign in with that.",
  ],
  stale: [400, "That sign-in has expired", "Start again, and finish in the same browser."],
  denied: [
    403,
    "The campus did not sign you in",
    "The sign-in was cancelled, or your campus account is not allowed to use this service.",
  ],
  failed: [400, "That sign-in failed", "If it fails again, tell the course's staff."],
  noSignOut: [
    200,
    "You may still be signed in at the campus",
    "Umix Grader could not sign you out of your campus account. On a shared computer, clear the cookies and close the browser.",
  ],
} as const;
type Failure = keyof typeof FAILURES;

/** `code` is OAuth's name for the error, if the provider sent the browser back with one. */
function failureOf(error: unknown, code: string | undefined): Failure {
  if (code === "access_denied") return "denied";
  const isDown = code === "temporarily_unavailable" || code === "server_error";
  return isDown || isProviderDown(error) ? "down" : "failed";
}

function fail(reply: FastifyReply, failure: Failure, next = "/"): FastifyReply {
  const [status, title, advice] = FAILURES[failure];
  const link = { href: next, text: "Back to Umix Grader" };
  return sendPlainPage(reply, status, { title, paragraphs: [advice], link });
}

export function addCampusRoutes(app: FastifyInstance, services: Services): void {
  const { campus, publicUrl } = services;

  app.get(CAMPUS_LOGIN_PATH, async (request, reply) => {
    if (!campus) return fail(reply, "absent");
    const { next, tie } = loginQuerySchema.parse(request.query);
    try {
      const { url, checks } = await campus.begin(
        `${publicUrl}${CALLBACK_PATH}`,
        isMarkedSignedOut(request),
      );
      const cookie = sealedCookie(services, cookieLabelOf(checks.state), attemptSchema);
      await cookie.set(reply, { next, tie, checks });
      return await reply.redirect(url.href);
    } catch (error) {
      request.log.error({ reason: describeCampusError(error) }, "campus sign-in cannot begin");
      return fail(reply, "down", next);
    }
  });

  app.get(CALLBACK_PATH, async (request, reply) => {
    if (!campus) return fail(reply, "absent");
    const query = callbackQuerySchema.parse(request.query);
    const cookie = sealedCookie(services, cookieLabelOf(query.state), attemptSchema);
    const attempt = await cookie.read(request);
    if (attempt === undefined) return fail(reply, "stale");
    cookie.clear(reply);

    const { next, tie, checks } = attempt;
    let identity: Identity;
    try {
      const { search } = new URL(request.url, publicUrl);
      identity = await campus.finish(new URL(CALLBACK_PATH + search, publicUrl), checks);
    } catch (error) {
      request.log.warn({ reason: describeCampusError(error) }, "campus sign-in failed");
      // After a sign-out, a cookie makes the next sign-in send `prompt=login`. Some providers
      // reject that parameter, so the cookie is cleared here. Otherwise this browser could never
      // sign in again.
      if (query.error === "invalid_request") unmarkSignedOut(reply);
      return fail(reply, failureOf(error, query.error), next);
    }
    unmarkSignedOut(reply);

    const { account, problems } = identity;
    if (tie) {
      await savePendingLink(services, reply, account, next);
      return reply.redirect(CONFIRM_LINK_PATH, 303);
    }
    if (await signInWithAccount(services, reply, account, { next }))
      return reply.redirect(next, 303);
    if (problems.length > 0) request.log.warn({ problems }, "campus sign-in lacks claims");
    return reply;
  });

  app.get(CAMPUS_LOGOUT_PATH, async (request, reply) => {
    if (!campus) return fail(reply, "absent");
    try {
      const url = await campus.signOutUrl();
      if (url !== undefined) return await reply.redirect(url.href);
    } catch (error) {
      request.log.error({ reason: describeCampusError(error) }, "campus sign-out cannot begin");
    }
    return fail(reply, "noSignOut");
  });
}
