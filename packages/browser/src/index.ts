/**
 * Compiles, runs and tests a student's files in a browser, as the students' command-line tools do.
 *
 *     the page (page/)                  fetches scripts and clang, and runs nothing of a student's
 *     └ a sandboxed frame (frame.ts)    has an opaque origin, and no network access
 *       ├ the engine's worker (engine/) judges runs, and supervises the two workers below
 *       ├ compiler-worker.ts            is ended if a file takes too long to compile
 *       └ guest-worker.ts               runs the code, and is ended if it exceeds a limit
 *
 * The frame's Content Security Policy blocks the network, and a worker inherits the frame's origin
 * and policy. Only page/ is in the bundle that imports this file.
 */
export type * from "./jobs.ts";
export { BrowserEngine } from "./page/engine.ts";
export { EngineError } from "./engine-error.ts";
