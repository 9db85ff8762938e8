/**
 * Turns a student's file into a report. The caller supplies a runner for the sandbox and a Judge,
 * which holds all that is specific to one kind of assignment. This package applies the deductions
 * for too many execution steps, too much memory and forbidden library calls, keeps the public and
 * hidden tests apart, and adds up the points. by-rules/ builds a Judge for any kind whose rules are
 * checked while the code runs.
 */
export { judgeByRules } from "./by-rules/judge.ts";
export * from "./by-rules/operations.ts";
export { nonLocalWritesOf } from "./by-rules/recorded-changes.ts";
export { settingsIn } from "./by-rules/practice.ts";
export { firstConfirmed } from "./by-rules/evidence.ts";
export type { Check, Evidence, Prober, FailingRun } from "./by-rules/evidence.ts";
export type { IneffectiveOperation, FailurePair, Recognition } from "./by-rules/rulebook.ts";
export type { Rulebook, DiagnosedFailure, RecordedTest } from "./by-rules/rulebook.ts";
export { summaryOfSearch } from "./by-rules/search-summary.ts";
export { NOTHING_TO_EXPLAIN, explain } from "./explaining/explain.ts";
export type { Examine, Examined, FailingProgram, Investigator } from "./explaining/explain.ts";
export * from "./explaining/program-writer.ts";
export { chunkRemovals, type ShrinkingStrategy, type Shrinker } from "./explaining/shrink.ts";
export { diagnoseKernel, gradeKernel, rejectFile, type GradingOptions } from "./grade.ts";
export {
  GraderError,
  parseGrader,
  parseManifest,
  programPathsOf,
  requireStrictJson,
} from "./grader/grader.ts";
export type { Grader, GraderFiles } from "./grader/grader.ts";
export { MANIFEST_FILE } from "./grader/manifest.ts";
export {
  allowancesShape,
  limitsSchema,
  maxDeductionSchema,
  numbersShape,
  pointsSchema,
  randomPracticeSchema,
  type GradingTerms,
} from "./grader/terms.ts";
export * from "./judge.ts";
export { KIT_FOLDER, KIT_TEXT_FOLDER, buildKit } from "./kit/build-kit.ts";
export type { KitValue } from "./kit/template.ts";
export { generatedTest, type FailureToSave } from "./practice/generated-tests.ts";
export * from "./practice/situations.ts";
export * from "./record.ts";
export { hasUnboundedMemoryGrowth } from "./rules/resources.ts";
export * from "./rules/rules.ts";
export { testKernel, type TestKernelOptions, type KernelTestResult } from "./student.ts";
export * from "./text.ts";
