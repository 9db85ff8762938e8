/**
 * #sandbox/portable exports both sides of a session without any use of Node. The importer supplies
 * a Host that compiles and runs code. The workbench's Host is made of Web Workers.
 */
export { secondsToCompile, compileTimeoutError } from "./child/compile-limit.ts";
export type { Compiled, CompileOptions, Host, Realm } from "./child/host.ts";
export { Responder } from "./child/responder.ts";
export { messageOf } from "./errors.ts";
export { SIGNALS, type GuestJob, type SharedMemory } from "./guest/jobs.ts";
export { withSession, type Peer } from "./session.ts";
