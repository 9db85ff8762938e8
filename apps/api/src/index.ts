export { buildApp, type AppOptions } from "./app.ts";
export { DEFAULT_LIMITS, type Limits } from "./services.ts";
export { recoverInstructor, setUpCourse } from "./set-up.ts";
