/** How a route is described. The client, the server and OpenAPI all follow the description. */
import * as z from "zod";
import { changeQuerySchema, effectsSchema, type Effects } from "./schemas/effects.ts";
import { ROLES, type Person, type Role } from "./schemas/people.ts";
import { warningsSchema } from "./schemas/values.ts";

export const API_PREFIX = "/api/v1";

export const EVERYONE: readonly Role[] = ROLES;
export const STAFF: readonly Role[] = ["ta", "instructor"];
export const INSTRUCTORS: readonly Role[] = ["instructor"];

/** Of the staff, only an instructor may adjust their own grade: a TA can become a student again. */
export function mayAdjustGradeOf(login: string, by: Pick<Person, "login" | "role">): boolean {
  return by.role === "instructor" || (by.role === "ta" && by.login !== login);
}

/** A change made with the session cookie must carry it. A page of another site cannot add it. */
export const CSRF_HEADER = "x-umix-request";

/** The login of the person whom a page shows, percent-encoded. Anyone else's request is refused. */
export const PERSON_HEADER = "x-umix-person";

export const KEY_HEADER = "idempotency-key";

export interface Route {
  summary: string;
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below API_PREFIX. */
  path: string;
  roles: readonly Role[] | "public";
  /** Further roles, let in when the path's `login` is their own. */
  rolesForSelf?: readonly Role[];
  params?: z.ZodType;
  query?: z.ZodType;
  body?: z.ZodType;
  /** It takes one file, as the multipart field `file`. */
  upload?: true;
  /** It answers 201 when it makes something. */
  creates?: true;
  /** Sent again with the same KEY_HEADER, it makes nothing more, and answers 200. */
  takesKey?: true;
  /** It can move a grade. Its query then has `changeQuerySchema` too, and its answer has `effects`. */
  movesGrades?: true;
  /** `file`: bytes to save, in place of JSON. */
  response: z.ZodType | "file";
}

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** What the answer of every route with `movesGrades` has. */
export interface WithEffects {
  effects: Effects;
  warnings: string[];
}

export type ResponseOf<R extends Route> = R["response"] extends z.ZodType
  ? z.output<R["response"]> & (R extends { movesGrades: true } ? WithEffects : unknown)
  : NamedFile;

/** The route with the schemas that it has on the wire, where `movesGrades` adds to them. */
export function completeRoute(route: Route): Route {
  if (!route.movesGrades) return route;
  const { query = z.object({}), response } = route;
  if (!(query instanceof z.ZodObject && response instanceof z.ZodObject)) {
    throw new Error(`${route.path} moves grades, so its query and its answer must be objects.`);
  }
  return {
    ...route,
    query: query.extend(changeQuerySchema.shape),
    response: response.extend({ effects: effectsSchema, warnings: warningsSchema }),
  };
}
