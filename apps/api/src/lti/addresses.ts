/** LTI's names of claims and scopes, and the paths of our own LTI routes. */
import type { CourseSite } from "#protocol";
import { Refusal } from "../refusal.ts";

export const CLAIM_PREFIX = "https://purl.imsglobal.org/spec/lti/claim/";
export const DEEP_LINKING_CLAIM_PREFIX = "https://purl.imsglobal.org/spec/lti-dl/claim/";

export const SCOPES = {
  members: "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly",
  lineItems: "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem",
  results: "https://purl.imsglobal.org/spec/lti-ags/scope/result.readonly",
  scores: "https://purl.imsglobal.org/spec/lti-ags/scope/score",
} as const;

/**
 * The scope for reading grade book columns. It is not in SCOPES, which we request when we register
 * with a course site, because Moodle grants it along with any other scope for grades.
 */
export const LINE_ITEMS_READ_SCOPE = `${SCOPES.lineItems}.readonly`;

/**
 * `pick` is the path for LTI's deep linking, in which a teacher picks the assignment that a link
 * will open. It has the same handler as `launch`. A login whose target is `pick` tells us in
 * advance that the launch will be for deep linking.
 */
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
  throw new Refusal(
    "invalid",
    "To connect a course site, set UMIX_PUBLIC_URL on the Umix Grader server to its public address.",
  );
}

/**
 * The id by which an assignment's grade book column (its line item) is found at the platform, which
 * is the course site, such as Canvas. The id stays the same when the course is copied there.
 */
export const resourceIdOf = (assignment: string): string => `umix-${assignment}`;

/**
 * Compares only the paths, because Canvas may give one line item under several of its host names.
 */
export function isSameLineItem(one: string, other: string): boolean {
  return new URL(one).pathname === new URL(other).pathname;
}
