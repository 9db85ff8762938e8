/**
 * The sandbox without Node, as #sandbox/portable: both ends of a session, for a Host that has other
 * means of compiling and running. The workbench supplies one made of Web Workers.
 */
export { secondsToCompile, tooIntricate } from "./child/compile-limit.ts";
export type { Compiled, CompileOptions, Host, Realm } from "./child/host.ts";
export { Responder } from "./child/responder.ts";
export { messageOf } from "./errors.ts";
export { SIGNALS, type Job, type SharedMemory } from "./guest/jobs.ts";
export { withSession, type Peer } from "./session.ts";
