/**
 * #sandbox/portable exports the client of a sandbox session (`withSession`) and its server
 * (`Responder`), without any use of Node. The importer supplies a Host that compiles and runs code.
 * In the workbench, which is the students' editor in the browser, the Host is made of Web Workers.
 */
export { compileTimeLimitSeconds, compileTimeoutError } from "./child/compile-limit.ts";
export type { Compiled, CompileOptions, Host, Realm } from "./child/host.ts";
export { Responder } from "./child/responder.ts";
export { messageOf } from "./errors.ts";
export { STATUS_SLOTS, type GuestJob, type SharedMemory } from "./guest/jobs.ts";
export { withSession, type Peer } from "./session.ts";
