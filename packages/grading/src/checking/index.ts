/** Tests the tests. It is apart from the rest because students' commands have no use for it. */
export { checkGrader, type GraderCheck } from "./check-grader.ts";
export { mutantsOf } from "./mutants.ts";
