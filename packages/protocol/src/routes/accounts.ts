import * as z from "zod";
import { EVERYONE, INSTRUCTORS, STAFF, type Route } from "../route.ts";
import { externalAccountSchema, accountLinkSchema } from "../schemas/account-links.ts";
import { doneSchema, loginSchema } from "../schemas/values.ts";

const params = z.object({ login: loginSchema, id: z.coerce.number<number>().pipe(z.int32()) });
const accountsSchema = z.object({ accounts: z.array(accountLinkSchema) });

/**
 * An external account is one at the campus or at a course site. Once it is linked (or "tied") to a
 * person, it signs that person in.
 */
export const accountRoutes = {
  getSignInOptions: {
    summary: "Where campus sign-in starts, if it is set up",
    method: "GET",
    path: "/sign-in-options",
    roles: "public",
    response: z.object({
      campusUrl: z.string().nullable(),
      campusSignOutUrl: z.string().optional(),
    }),
  },
  listAccounts: {
    summary:
      "The external accounts that are linked to a person or await confirmation, sorted by login",
    method: "GET",
    path: "/accounts",
    roles: STAFF,
    response: accountsSchema,
  },
  listTiedAccounts: {
    summary: "The external accounts that are linked to a person, and can sign them in",
    method: "GET",
    path: "/people/:login/accounts",
    roles: STAFF,
    rolesForSelf: EVERYONE,
    params: params.pick({ login: true }),
    response: accountsSchema,
  },
  confirmAccount: {
    summary: "Confirm that an external account which awaits confirmation belongs to this person",
    method: "POST",
    path: "/people/:login/accounts/:id/confirmation",
    roles: INSTRUCTORS,
    params,
    response: doneSchema,
  },
  removeAccount: {
    summary:
      "Unlink an external account, or reject a link that awaits confirmation. The sessions and tokens that came from the account are revoked",
    method: "DELETE",
    path: "/people/:login/accounts/:id",
    roles: INSTRUCTORS,
    rolesForSelf: EVERYONE,
    params,
    response: doneSchema,
  },
  getOfferedAccount: {
    summary:
      "The external account that this browser has just signed in with, if it is not linked to anyone",
    method: "GET",
    path: "/me/offered-account",
    roles: EVERYONE,
    response: z.object({ account: externalAccountSchema.nullable() }),
  },
  tieOfferedAccount: {
    summary:
      "Link the caller's login to the external account that this browser has just signed in with. `next` is the page that the browser was going to",
    method: "POST",
    path: "/me/accounts",
    roles: EVERYONE,
    body: externalAccountSchema.pick({ issuer: true, subject: true }),
    response: z.object({ next: z.string() }),
  },
} as const satisfies Record<string, Route>;
