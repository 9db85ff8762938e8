/**
 * The HTTP server. `buildApp` gives each route of #protocol its handler from handlers/, and checks
 * roles and input before calling it. Listening is left to the caller.
 */
export { preloadTerms } from "./changes/moves.ts";
export { buildApp, type AppOptions } from "./app.ts";
export { startLatePublisher } from "./grades/late-publisher.ts";
export { startPusher } from "./lti/pusher.ts";
export type { ApiLimits } from "./services.ts";
export { beginNextTerm, recoverInstructor, setUpCourse } from "./set-up.ts";
export { ClassReader } from "./routing/class-reader.ts";
