import * as z from "zod";
import { EVERYONE, INSTRUCTORS, STAFF, type Route } from "../route.ts";
import { outsideAccountSchema, tieSchema } from "../schemas/ties.ts";
import { doneSchema, loginSchema } from "../schemas/values.ts";

const params = z.object({ login: loginSchema, id: z.coerce.number<number>().pipe(z.int32()) });
const accountsSchema = z.object({ accounts: z.array(tieSchema) });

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
    summary: "The outside accounts that are tied to someone, or wait to be, by login",
    method: "GET",
    path: "/accounts",
    roles: STAFF,
    response: accountsSchema,
  },
  listTiedAccounts: {
    summary: "The outside accounts that sign a person in",
    method: "GET",
    path: "/people/:login/accounts",
    roles: STAFF,
    rolesForSelf: EVERYONE,
    params: params.pick({ login: true }),
    response: accountsSchema,
  },
  confirmAccount: {
    summary: "Confirm that a waiting outside account is this person's",
    method: "POST",
    path: "/people/:login/accounts/:id/confirmation",
    roles: INSTRUCTORS,
    params,
    response: doneSchema,
  },
  removeAccount: {
    summary:
      "Remove a tie, or refuse one that waits. The sessions and tokens that came from the account are revoked",
    method: "DELETE",
    path: "/people/:login/accounts/:id",
    roles: INSTRUCTORS,
    rolesForSelf: EVERYONE,
    params,
    response: doneSchema,
  },
  getOfferedAccount: {
    summary: "The outside account that this browser has just used, if it is tied to nobody",
    method: "GET",
    path: "/me/offered-account",
    roles: EVERYONE,
    response: z.object({ account: outsideAccountSchema.nullable() }),
  },
  tieOfferedAccount: {
    summary:
      "Tie the offered account to the caller. `next` is the page that the browser was going to",
    method: "POST",
    path: "/me/accounts",
    roles: EVERYONE,
    body: outsideAccountSchema.pick({ issuer: true, subject: true }),
    response: z.object({ next: z.string() }),
  },
} as const satisfies Record<string, Route>;
