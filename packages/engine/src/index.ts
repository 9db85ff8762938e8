export { GraderError, type Grader, type GraderCheck, type GraderFiles } from "#grading";
export { TOOLCHAIN_MISSING, isToolchainInstalled } from "#sandbox";
export { DEFAULT_SEED, ENGINE_VERSION, createEngine, type Engine } from "./engine.ts";
export { bundledGraderFolder, kitOf, loadGrader, readGraderFolder } from "./load-grader.ts";
export { readSource } from "#compiler/source";
export { languageOf } from "#umix";
