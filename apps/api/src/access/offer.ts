/**
 * When someone signs in through campus single sign-on or a course site (such as Canvas), their
 * external account may match nobody in the course. They can then sign in another way in the same
 * browser, and link the account to themselves. Until then, this pending link is kept in a cookie.
 * It is not kept in a URL, because they could trick an instructor into opening the URL, which would
 * link their account to the instructor.
 */
import { accountClaimsSchema, outsideAccountSchema } from "#protocol";
import type { FastifyReply, FastifyRequest } from "fastify";
import * as z from "zod";
import { claimsOf, type OutsideAccount } from "../accounts/match-account.ts";
import type { Services } from "../services.ts";
import { sealedCookie } from "./sealed-cookie.ts";

/** The dashboard's page that asks whether to link the pending account. */
export const OFFER_PATH = "/account/tie";

const PURPOSE = "offer";

/** `trusted` has the identifiers, such as the login, that the account's owner cannot change. */
export const offeredAccountSchema = outsideAccountSchema
  .omit({ claims: true })
  .extend({ name: z.string().optional(), trusted: accountClaimsSchema });

const offerSchema = z.object({ account: offeredAccountSchema, next: z.string() });

/** Drops claims that are too long, so that the cookie stays within the size that browsers keep. */
export function offeredFormOf(account: OutsideAccount): OutsideAccount {
  const { name, ...trusted } = claimsOf(account);
  return { ...account, name, trusted };
}

export function makeOffer(
  services: Services,
  reply: FastifyReply,
  account: OutsideAccount,
  next = "/",
): Promise<void> {
  const offer = { account: offeredFormOf(account), next };
  return sealedCookie(services, PURPOSE, offerSchema).set(reply, offer);
}

export function readOffer(
  services: Services,
  request: FastifyRequest,
): Promise<z.infer<typeof offerSchema> | undefined> {
  return sealedCookie(services, PURPOSE, offerSchema).read(request);
}

export function withdrawOffer(services: Services, reply: FastifyReply): void {
  sealedCookie(services, PURPOSE, offerSchema).clear(reply);
}
