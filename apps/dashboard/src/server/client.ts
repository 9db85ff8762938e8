import { createClient, routes, type Client, type RouteName, type Routes } from "#protocol";
import { callIdempotently, type ChangeRequest } from "./idempotency.ts";
import { transport } from "./transport.ts";

/** These routes use POST, but change nothing. */
const READ_ONLY_POSTS = ["verifyReceipt", "findSimilar"] as const;

/**
 * The routes that a Form or an Action may not call. The app's outer layout (in shell/) signs in and
 * out, and `umix login` uses the two device routes. `saveDraft` and `markNewsSeen` are called in
 * the background, so they have no result to show.
 */
const NOT_FOR_PAGES = [
  "signIn",
  "signOut",
  "requestDeviceCode",
  "collectDeviceToken",
  "saveDraft",
  "markNewsSeen",
] as const;

type GetRouteName = {
  [Name in RouteName]: Routes[Name]["method"] extends "GET" ? Name : never;
}[RouteName];

export type ReadOnlyRouteName = GetRouteName | (typeof READ_ONLY_POSTS)[number];
export type MutatingRouteName = Exclude<
  RouteName,
  ReadOnlyRouteName | (typeof NOT_FOR_PAGES)[number]
>;

export function isReadOnlyRoute(name: string): name is ReadOnlyRouteName {
  return routes[name as RouteName].method === "GET" || READ_ONLY_POSTS.some((one) => one === name);
}

const methods = Object.entries(createClient({ url: "", transport })).map(([name, method]) => {
  if (isReadOnlyRoute(name) || NOT_FOR_PAGES.some((one) => one === name)) return [name, method];
  const call = method as (request: ChangeRequest) => Promise<unknown>;
  return [
    name,
    (request: ChangeRequest = {}) => callIdempotently(name as RouteName, request, call),
  ];
});

/**
 * The API client, with a method for each route. It calls the server that served this page, and the
 * browser adds the session's cookie. Pages get the read-only routes as `api`, and the routes that
 * change data as the `send` of a Form or an Action.
 */
export const client = Object.fromEntries(methods) as Client;
