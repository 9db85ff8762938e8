/** Reads a person's login, student id and email from the claims of an OpenID Connect provider. */
import * as z from "zod";
import type { ExternalAccount } from "./match-account.ts";

/** An ID token's claims, or the response of the userinfo endpoint. */
export type Claims = Record<string, unknown>;

type Identifiers = ExternalAccount["trusted"];

/**
 * Returns a schema that accepts the value alone or in a one-element array, which is how providers
 * backed by LDAP send it.
 */
function aloneOrInArray<Value>(schema: z.ZodType<Value>): z.ZodType<Value> {
  return z.union([schema, z.tuple([schema]).transform(([value]) => value)]);
}

const textSchema = aloneOrInArray(z.union([z.string().min(1), z.int().transform(String)]));
const trueSchema = aloneOrInArray(z.union([z.literal(true), z.string().regex(/^true$/i)]));

/** Returns the claim's value from the first set of claims in which it has exactly one value. */
export function readClaim(claimSets: readonly Claims[], name?: string): string | undefined {
  if (name === undefined) return undefined;
  return claimSets.map((claims) => textSchema.safeParse(claims[name]).data).find(Boolean);
}

/**
 * Reads the login, student id and email. For each of them, `claimNames` has the name of the claim
 * that the operator trusts.
 */
export function readIdentifiers(
  claimSets: readonly Claims[],
  claimNames: Identifiers,
): Identifiers {
  // The claims `email` and `email_verified` must come from the same set of claims.
  const verified = claimSets.filter(
    (claims) => trueSchema.safeParse(claims.email_verified).success,
  );
  return {
    login: readClaim(claimSets, claimNames.login),
    studentId: readClaim(claimSets, claimNames.studentId),
    email: claimNames.email ? readClaim(claimSets, claimNames.email) : readClaim(verified, "email"),
  };
}

/** Returns the names of the trusted claims that have no single value in any set of claims. */
export function missingClaims(claimSets: readonly Claims[], claimNames: Identifiers): string[] {
  return Object.values(claimNames).filter(
    (name) => name && readClaim(claimSets, name) === undefined,
  );
}
