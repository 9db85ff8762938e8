/** Compiles and runs code of the first assignment in the test's own process, without a sandbox. */
import { compile } from "#compiler";
import { FileRole } from "#umix";
import { kind } from "../../packages/kinds/context-switch/kind.ts";
import { builtinKernel } from "../../packages/kinds/context-switch/system/builtin-kernel.ts";
import { system } from "../../packages/kinds/context-switch/system/index.ts";

export { builtinKernel, kind };
export { encodeScript } from "../../packages/kinds/context-switch/system/script.ts";

export const KERNEL = new FileRole(kind, "solution");
export const PROGRAM = new FileRole(kind, "program");

export const compileKernel = (file) => compile(file, KERNEL);
export const compileProgram = (file) => compile(file, PROGRAM);

export function runUmix({ kernel = builtinKernel, ...boot }) {
  return system({ allowBuiltin: true, solution: { kernel }, ...boot });
}
