/**
 * When someone signs in through campus single sign-on or a course site (such as Canvas), their
 * external account may match nobody in the course. They can then sign in another way in the same
 * browser, and link the account to themselves. Until then, this pending link is kept in a cookie.
 * If it were kept in a URL, an attacker could trick an instructor into opening that URL, which
 * would link the attacker's account to the instructor.
 */
import { accountClaimsSchema, externalAccountSchema } from "#protocol";
import type { FastifyReply, FastifyRequest } from "fastify";
import * as z from "zod";
import { claimsOf, type ExternalAccount } from "../accounts/match-account.ts";
import type { Services } from "../services.ts";
import { sealedCookie } from "./sealed-cookie.ts";

/** The dashboard's page that asks whether to link the pending account. */
export const CONFIRM_LINK_PATH = "/account/tie";

const COOKIE_LABEL = "offer";

/** `trusted` has the identifiers, such as the login, that the account's owner cannot change. */
export const pendingAccountSchema = externalAccountSchema
  .omit({ claims: true })
  .extend({ name: z.string().optional(), trusted: accountClaimsSchema });

const pendingLinkSchema = z.object({ account: pendingAccountSchema, next: z.string() });

/** Drops claims that are too long, so that the cookie stays within the size that browsers keep. */
export function trimAccountForCookie(account: ExternalAccount): ExternalAccount {
  const { name, ...trusted } = claimsOf(account);
  return { ...account, name, trusted };
}

export function savePendingLink(
  services: Services,
  reply: FastifyReply,
  account: ExternalAccount,
  next = "/",
): Promise<void> {
  const pendingLink = { account: trimAccountForCookie(account), next };
  return sealedCookie(services, COOKIE_LABEL, pendingLinkSchema).set(reply, pendingLink);
}

export function readPendingLink(
  services: Services,
  request: FastifyRequest,
): Promise<z.infer<typeof pendingLinkSchema> | undefined> {
  return sealedCookie(services, COOKIE_LABEL, pendingLinkSchema).read(request);
}

export function clearPendingLink(services: Services, reply: FastifyReply): void {
  sealedCookie(services, COOKIE_LABEL, pendingLinkSchema).clear(reply);
}
