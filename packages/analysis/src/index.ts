/** The analyses and the warning texts that the TypeScript compiler and the C compiler share. */
export * from "./flow-graph.ts";
export * from "./flow-warnings.ts";
export * from "./liveness.ts";
export * from "./nearest-name.ts";
export * from "./reachability.ts";
export * from "./warnings.ts";
export * from "./layout.ts";
