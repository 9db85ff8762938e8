export { compileKernel, compileProgram } from "./compile.ts";
