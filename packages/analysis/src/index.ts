/** What the compilers of both languages find in the same way, and say in the same words. */
export * from "./flow-graph.ts";
export * from "./flow-warnings.ts";
export * from "./liveness.ts";
export * from "./nearest-name.ts";
export * from "./reachability.ts";
export * from "./warnings.ts";
export * from "./layout.ts";
