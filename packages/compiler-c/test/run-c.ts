import { compileC } from "#compiler-c";
import { installedClang as clang } from "#compiler-c/installed";
import { cKernelImage, cProgramImage } from "#compiler-c/runtime";
import { DEFAULT_SOURCE_LIMITS, outputOf } from "#umix";
import type { KernelImage, ProgramImage, Run } from "#umix";
import { KERNEL, PROGRAM, runUmix } from "../../../test/support/context-switch.ts";

const sourceLimits = DEFAULT_SOURCE_LIMITS;

export function compileKernel(text: string, edition?: string) {
  return compileC({ name: "mykernel1.c", text }, KERNEL, { clang, edition, sourceLimits });
}

export function compileProgram(text: string) {
  return compileC({ name: "program.c", text }, PROGRAM, { clang, sourceLimits });
}

export async function kernelOf(text: string): Promise<KernelImage> {
  const compiled = await compileKernel(text);
  if (!compiled.ok) throw new Error(JSON.stringify(compiled.errors));
  return cKernelImage(structuredClone(compiled.code), KERNEL);
}

export async function programOf(text: string): Promise<ProgramImage> {
  const compiled = await compileProgram(text);
  if (!compiled.ok) throw new Error(JSON.stringify(compiled.errors));
  return cProgramImage(structuredClone(compiled.code), PROGRAM);
}

export function run(program: ProgramImage, runOptions = {}): Run & { output: string } {
  const result = runUmix({ program, ...runOptions });
  return { ...result, output: outputOf(result) };
}
