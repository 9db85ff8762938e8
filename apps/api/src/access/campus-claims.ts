/** Which of the provider's claims are believed, and how they are read. */
import * as z from "zod";
import type { OutsideAccount } from "./match-account.ts";

/** An ID token's claims, or the answer of the userinfo endpoint. */
export type Claims = Record<string, unknown>;

type Identifiers = OutsideAccount["trusted"];

/** Providers that are backed by a directory send even a single value in an array. */
function aloneOrInArray<Value>(schema: z.ZodType<Value>): z.ZodType<Value> {
  return z.union([schema, z.tuple([schema]).transform(([value]) => value)]);
}

const textSchema = aloneOrInArray(z.union([z.string().min(1), z.int().transform(String)]));
const trueSchema = aloneOrInArray(z.union([z.literal(true), z.string().regex(/^true$/i)]));

/** Returns the claim's value in the first answer that has exactly one. */
export function readClaim(answers: readonly Claims[], name?: string): string | undefined {
  if (name === undefined) return undefined;
  return answers.map((claims) => textSchema.safeParse(claims[name]).data).find(Boolean);
}

/** `named` has the names of the claims that the operator trusts. */
export function readIdentifiers(answers: readonly Claims[], named: Identifiers): Identifiers {
  // An address and the statement that it is verified must come from the same answer.
  const verified = answers.filter((claims) => trueSchema.safeParse(claims.email_verified).success);
  return {
    login: readClaim(answers, named.login),
    studentId: readClaim(answers, named.studentId),
    email: named.email ? readClaim(answers, named.email) : readClaim(verified, "email"),
  };
}

/** Returns the claims that the operator named, and that have no single value in any answer. */
export function missingClaims(answers: readonly Claims[], named: Identifiers): string[] {
  return Object.values(named).filter((name) => name && readClaim(answers, name) === undefined);
}
