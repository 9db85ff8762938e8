import * as z from "zod";
import { instantSchema } from "./values.ts";

/**
 * The claims about an account from the campus's single sign-on, or from a course site such as
 * Canvas (through LTI).
 */
export const accountClaimsSchema = z.object({
  name: z.string().optional(),
  login: z.string().optional(),
  email: z.string().optional(),
  studentId: z.string().optional(),
});
export type AccountClaims = z.infer<typeof accountClaimsSchema>;

export const externalAccountSchema = z.object({
  source: z.enum(["campus", "lti"]),
  /** The URL that identifies the provider. */
  issuer: z.string(),
  /** The provider's id for the account. */
  subject: z.string(),
  claims: accountClaimsSchema,
});

/**
 * A link (or "tie") between a person and an external account, which is an account at the campus's
 * single sign-on or at a course site. The account signs that person in while the state is `tied`.
 */
export const accountLinkSchema = externalAccountSchema.extend({
  id: z.int(),
  login: z.string(),
  state: z.enum(["tied", "waiting", "removed"]),
  /**
   * Why the link was made. `login`, `email` and `studentId` name the claim that matched. Otherwise
   * the person was `added` for this account, or the link was confirmed by the person (`self`) or an
   * `instructor`.
   */
  basis: z.enum(["login", "email", "studentId", "added", "self", "instructor"]).nullable(),
  /** Why the link needs confirming, while its state is `waiting`. */
  reason: z.string().nullable(),
  changedAt: instantSchema,
});
export type AccountLink = z.infer<typeof accountLinkSchema>;
