import * as z from "zod";
import { EVERYONE, INSTRUCTORS, STAFF, type Route } from "../route.ts";
import {
  issuedTokenSchema,
  listedPersonSchema,
  meSchema,
  newPersonSchema,
  personChangesSchema,
  personSchema,
  roleSchema,
  signInLinkSchema,
} from "../schemas/people.ts";
import { columnMappingSchema, rosterImportSchema } from "../schemas/roster.ts";
import { doneSchema, flagSchema, loginSchema, warningsSchema } from "../schemas/values.ts";

const params = z.object({ login: loginSchema });
const savedPersonSchema = personSchema.extend({ warnings: warningsSchema });

export const sessionRoutes = {
  signIn: {
    summary: "Exchange a token, or the code of a one-time link, for a session cookie",
    method: "POST",
    path: "/session",
    roles: "public",
    body: z.object({ token: z.string().trim().min(1).max(1000) }),
    response: meSchema,
  },
  getSession: {
    summary: "The person who is signed in with this session cookie, or null",
    method: "GET",
    path: "/session",
    roles: "public",
    response: z.object({ me: meSchema.nullable() }),
  },
  signOut: {
    summary: "End this session",
    method: "DELETE",
    path: "/session",
    roles: EVERYONE,
    response: doneSchema,
  },
  getMe: {
    summary: "The signed-in caller, and information about this server",
    method: "GET",
    path: "/me",
    roles: EVERYONE,
    response: meSchema,
  },
  createSignInLink: {
    summary: "Make a link that signs a person in once",
    method: "POST",
    path: "/people/:login/sign-in-links",
    roles: INSTRUCTORS,
    rolesForSelf: EVERYONE,
    params,
    response: signInLinkSchema,
  },
} as const satisfies Record<string, Route>;

export const peopleRoutes = {
  listPeople: {
    summary: "Everyone in the course, including inactive people, sorted by login",
    method: "GET",
    path: "/people",
    roles: STAFF,
    query: z.object({ role: roleSchema.optional() }),
    response: z.object({ people: z.array(listedPersonSchema) }),
  },
  addPerson: {
    summary: "Add a student, a TA or an instructor",
    method: "POST",
    path: "/people",
    roles: INSTRUCTORS,
    body: newPersonSchema,
    creates: true,
    response: savedPersonSchema,
  },
  updatePerson: {
    summary: "Change a person. `active: false` removes them from the course and keeps their work",
    method: "PATCH",
    path: "/people/:login",
    roles: INSTRUCTORS,
    params,
    body: personChangesSchema,
    response: savedPersonSchema,
  },
  erasePerson: {
    summary:
      "Permanently erase an inactive person and all their data. `confirm` must equal the login",
    method: "POST",
    path: "/people/:login/erasure",
    roles: INSTRUCTORS,
    params,
    body: z.strictObject({ confirm: z.string() }),
    /** `submissions` is the number of submissions that were erased. */
    response: z.object({ submissions: z.int() }),
  },
  rotateToken: {
    summary:
      "Issue a new token, and revoke the person's earlier tokens, sign-in links and other sessions",
    method: "POST",
    path: "/people/:login/tokens",
    roles: INSTRUCTORS,
    rolesForSelf: EVERYONE,
    params,
    response: issuedTokenSchema,
  },
  revokeTokens: {
    summary: "Revoke a person's tokens, sign-in links and sessions",
    method: "DELETE",
    path: "/people/:login/tokens",
    roles: INSTRUCTORS,
    params,
    response: z.object({ revoked: z.int() }),
  },
  importRoster: {
    summary: "Add and update students from a spreadsheet. If the import fails, nothing is changed",
    method: "POST",
    path: "/roster/imports",
    roles: INSTRUCTORS,
    query: z.strictObject({
      dryRun: flagSchema,
      deactivateMissing: flagSchema,
      /**
       * The id that a dry run returned. The import is refused if its changes now differ from that
       * dry run's.
       */
      planId: z.string().optional(),
      encoding: z.string().max(40).optional(),
      sheet: z.string().max(100).optional(),
      ...columnMappingSchema.shape,
    }),
    upload: true,
    response: rosterImportSchema,
  },
  issueTokens: {
    summary: "Issue a token to each active student who has none",
    method: "POST",
    path: "/roster/tokens",
    roles: INSTRUCTORS,
    response: z.object({ tokens: z.array(issuedTokenSchema), csv: z.string() }),
  },
} as const satisfies Record<string, Route>;
