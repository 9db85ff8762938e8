/**
 * The type of an API route's definition. The client, the server's routing and the OpenAPI document
 * are all derived from these definitions.
 */
import * as z from "zod";
import { changeQuerySchema, effectsSchema, type Effects } from "./schemas/effects.ts";
import { ROLES, type Person, type Role } from "./schemas/people.ts";
import { warningsSchema } from "./schemas/values.ts";

export const API_PREFIX = "/api/v1";

export const EVERYONE: readonly Role[] = ROLES;
export const STAFF: readonly Role[] = ["ta", "instructor"];
export const INSTRUCTORS: readonly Role[] = ["instructor"];

/**
 * Returns whether `by` may adjust this person's grade. A TA may not adjust their own, because a TA
 * who was a student can be made one again, and the adjusted grade would then count.
 */
export function mayAdjustGradeOf(login: string, by: Pick<Person, "login" | "role">): boolean {
  return by.role === "instructor" || (by.role === "ta" && by.login !== login);
}

/**
 * A request must have this header if it changes something and is authenticated by the session
 * cookie. A page of another site cannot add it.
 */
export const CSRF_HEADER = "x-umix-request";

/**
 * This header holds the percent-encoded login of the user who was signed in when the page loaded.
 * The request is refused if the session now belongs to someone else.
 */
export const PERSON_HEADER = "x-umix-person";

export const IDEMPOTENCY_KEY_HEADER = "idempotency-key";

export interface Route {
  summary: string;
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** The path is relative to API_PREFIX. */
  path: string;
  roles: readonly Role[] | "public";
  /** People in these roles may also use the route, if the `login` in its path is their own. */
  rolesForSelf?: readonly Role[];
  params?: z.ZodType;
  query?: z.ZodType;
  body?: z.ZodType;
  /** The route takes one file, as the multipart field `file`. */
  upload?: true;
  /** The route responds with status 201 when it has created something. */
  creates?: true;
  /**
   * If the request is sent again with the same idempotency key, the route creates nothing more and
   * responds with status 200.
   */
  acceptsIdempotencyKey?: true;
  /**
   * The route can change a grade. Its query then also takes the fields of `changeQuerySchema`, and
   * its response has `effects`.
   */
  canChangeGrades?: true;
  /** With `file`, the response is a file to download, and not JSON. */
  response: z.ZodType | "file";
}

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** The fields that are in the response of every route with `canChangeGrades`. */
export interface WithEffects {
  effects: Effects;
  warnings: string[];
}

export type ResponseOf<R extends Route> = R["response"] extends z.ZodType
  ? z.output<R["response"]> & (R extends { canChangeGrades: true } ? WithEffects : unknown)
  : NamedFile;

/**
 * Adds the query fields and response fields that every route with `canChangeGrades` has. Any other
 * route is returned as it is.
 */
export function withGradeChangeFields(route: Route): Route {
  if (!route.canChangeGrades) return route;
  const { query = z.object({}), response } = route;
  if (!(query instanceof z.ZodObject && response instanceof z.ZodObject)) {
    throw new Error(
      `${route.path} can change grades, so its query and response schemas must be objects.`,
    );
  }
  return {
    ...route,
    query: query.extend(changeQuerySchema.shape),
    response: response.extend({ effects: effectsSchema, warnings: warningsSchema }),
  };
}
