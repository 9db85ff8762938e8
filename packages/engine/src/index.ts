/**
 * The engine is what workers and `umix grade` call to grade a file. It supplies the grading package
 * with a sandbox to run code in, and with the judge (the code that checks runs) for the kind of
 * assignment that is being graded.
 */
export { GraderError, type Grader, type GraderFiles } from "#grading";
export type { GraderCheckResult } from "#grading/checking";
export {
  NativeModuleError,
  CLANG_MISSING_MESSAGE,
  detectConfinement,
  isClangInstalled,
} from "#sandbox";
export { DEFAULT_SEED, ENGINE_VERSION, createEngine, type Engine } from "./engine.ts";
export type { GraderLimits } from "./grader-size.ts";
export {
  bundledGraderFolder,
  kitOf,
  loadBundledGrader,
  loadGrader,
  readGraderFolder,
  starterCodeIn,
} from "./load-grader.ts";
export { gzipClangWasm } from "./packed-clang.ts";
export { readSource } from "#compiler/source";
export { languageOf } from "#umix";
export type { RecordRequest } from "./record-turn-in.ts";
