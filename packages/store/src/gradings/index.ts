export * from "./claims.ts";
export * from "./pending.ts";
export * from "./workers.ts";
