/**
 * The engine of the students' commands, in a browser.
 *
 *     the page (page/)                  fetches scripts and clang, and runs nothing of a student's
 *     └ a sandboxed frame (frame.ts)    has an opaque origin, and a policy that allows no network
 *       ├ the engine's worker (engine/) judges, and watches the two below
 *       ├ compiler-worker.ts            is ended if a file takes too long to compile
 *       └ guest-worker.ts               runs the code, and is ended if that runs away
 *
 * A worker inherits the frame's origin and policy. Only page/ is in the bundle that imports this file.
 */
export type * from "./jobs.ts";
export { BrowserEngine } from "./page/engine.ts";
export { EngineError } from "./engine-error.ts";
