import * as z from "zod";
import { instantSchema } from "./values.ts";

/** What the campus or a course site said of an account. */
export const accountClaimsSchema = z.object({
  name: z.string().optional(),
  login: z.string().optional(),
  email: z.string().optional(),
  studentId: z.string().optional(),
});
export type AccountClaims = z.infer<typeof accountClaimsSchema>;

export const outsideAccountSchema = z.object({
  source: z.enum(["campus", "lti"]),
  /** The URL that identifies the provider. */
  issuer: z.string(),
  /** The provider's id for the account. */
  subject: z.string(),
  claims: accountClaimsSchema,
});

/**
 * A tie links an outside account (one at the campus or at a course site) to a person. The account
 * signs that person in while the state is `tied`.
 */
export const tieSchema = outsideAccountSchema.extend({
  id: z.int(),
  login: z.string(),
  state: z.enum(["tied", "waiting", "removed"]),
  /**
   * Why the tie was made. `login`, `email` and `studentId` name the claim that matched. Otherwise
   * the person was `added` for this account, or the tie was confirmed by the person (`self`) or an
   * `instructor`.
   */
  basis: z.enum(["login", "email", "studentId", "added", "self", "instructor"]).nullable(),
  /** Why the tie needs confirming, while its state is `waiting`. */
  reason: z.string().nullable(),
  changedAt: instantSchema,
});
export type Tie = z.infer<typeof tieSchema>;
