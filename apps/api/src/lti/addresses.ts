/** The names that LTI gives to things, and our own addresses. */
import type { CourseSite } from "#protocol";
import { Refusal } from "../refusal.ts";

export const CLAIM = "https://purl.imsglobal.org/spec/lti/claim/";
export const DEEP_LINKING_CLAIM = "https://purl.imsglobal.org/spec/lti-dl/claim/";

export const SCOPES = {
  members: "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly",
  lineItems: "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem",
  results: "https://purl.imsglobal.org/spec/lti-ags/scope/result.readonly",
  scores: "https://purl.imsglobal.org/spec/lti-ags/scope/score",
} as const;

/** Moodle grants it with any use of the grade book, so a registration does not ask for it. */
export const LINE_ITEMS_READ_SCOPE = `${SCOPES.lineItems}.readonly`;

/** `pick` takes a launch as `launch` does. As a login's target, it says that deep linking will follow. */
export const PATHS = {
  login: "/lti/login",
  launch: "/lti/launch",
  pick: "/lti/pick",
  jwks: "/lti/jwks",
  register: "/lti/register",
} as const;

export function addressesAt(publicUrl: string): NonNullable<CourseSite["addresses"]> {
  const { login, launch, pick, jwks } = PATHS;
  return {
    login: publicUrl + login,
    launch: publicUrl + launch,
    pick: publicUrl + pick,
    jwks: publicUrl + jwks,
  };
}

export function requirePublicUrl(publicUrl: string | undefined): string {
  if (publicUrl !== undefined) return publicUrl;
  throw new Refusal("invalid", "A course site needs UMIX_PUBLIC_URL to be set on the server.");
}

/** How an assignment's column is found again. It survives a copy of the course. */
export const resourceIdOf = (assignment: string): string => `umix-${assignment}`;

/** Canvas may name one line item under several of its host names. */
export function isSameLineItem(one: string, other: string): boolean {
  return new URL(one).pathname === new URL(other).pathname;
}
