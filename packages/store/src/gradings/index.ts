/** The queries with which workers find waiting gradings, claim them and store their reports. */
export * from "./claims.ts";
export * from "./pending.ts";
export * from "./workers.ts";
