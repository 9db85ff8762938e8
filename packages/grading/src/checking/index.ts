/**
 * Checks a grader, for `umix grader check`. It is a separate entry point, so that the students'
 * package can leave it out.
 */
export { checkGrader, type GraderCheckResult } from "./check-grader.ts";
export { mutantsOf } from "./mutants.ts";
