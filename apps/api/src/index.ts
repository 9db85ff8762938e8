/**
 * The HTTP server. `buildApp` gives each route of #protocol its handler from handlers/, and checks
 * roles and input before calling it. Listening is left to the caller.
 */
export { warmTurnInCache } from "./changes/moves.ts";
export { buildApp, type AppOptions } from "./app.ts";
export { startWithheldGradePublisher } from "./grades/withheld-grade-publisher.ts";
export { startGradeSync } from "./lti/grade-sync.ts";
export type { ApiLimits } from "./services.ts";
export { beginNextTerm, issueRecoveryToken, setUpCourse } from "./set-up.ts";
export { ClassWideQueryThread } from "./routing/class-wide-queries.ts";
