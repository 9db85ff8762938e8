import { compile } from "#compiler";
import { kernelImage, programImage } from "#compiler/runtime";
import { DEFAULT_LIMITS, FileRole, outputOf } from "#umix";
import {
  KERNEL,
  PROGRAM,
  builtinKernel,
  compileKernel,
  compileProgram,
  runUmix,
} from "../../../test/support/context-switch.ts";

const USER_IMPORT = 'import { Exit, Fork, Getpid, Printf, Yield } from "umix/user";';
export const KERNEL_IMPORT =
  'import { DPrintf, GetCurProc, MAXPROCS, Panic, RestoreContext, SaveContext } from "umix/kernel";';

const RECORDED_PROGRAM = new FileRole(PROGRAM.kind, "program", { isRecorded: true });

function compiled(compileFile, name, text) {
  const result = compileFile({ name, text });
  if (!result.ok) throw new Error(JSON.stringify(result.errors));
  return result.code;
}

/**
 * Compiles a program and an optional kernel from source text, and runs them in this process with no
 * sandbox. The imports go on line 1, so line numbers are kept.
 */
export function runSource({ program, kernel, limits, ...options }) {
  const compileUser = options.record ? (file) => compile(file, RECORDED_PROGRAM) : compileProgram;
  const run = runUmix({
    program: programImage(compiled(compileUser, "program.ts", USER_IMPORT + program), PROGRAM),
    kernel: kernel
      ? kernelImage(compiled(compileKernel, "kernel.ts", KERNEL_IMPORT + kernel), KERNEL)
      : builtinKernel,
    allowBuiltin: true,
    limits: { ...DEFAULT_LIMITS, ...limits },
    ...options,
  });
  return { ...run, output: outputOf(run).replace("\nSystem exiting (normal)\n", "") };
}

export const runMain = (body, options = {}) =>
  runSource({ program: `export function Main() { ${body} }`, ...options });
