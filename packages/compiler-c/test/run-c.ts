import { readFileSync } from "node:fs";
import { compileCKernel, compileCProgram } from "#compiler-c";
import { cKernelImage, cProgramImage } from "#compiler-c/runtime";
import { installedPath } from "#installation";
import { DEFAULT_SOURCE_LIMITS, builtinKernel, outputOf, runUmix } from "#umix";
import type { Boot, Edition, KernelImage, ProgramImage, Run } from "#umix";

const sourceLimits = DEFAULT_SOURCE_LIMITS;

export function fixture(path: string): string {
  return readFileSync(installedPath("fixtures", path), "utf8");
}

export function compileKernel(text: string, edition?: Edition): ReturnType<typeof compileCKernel> {
  return compileCKernel({ name: "mykernel1.c", text }, { edition, sourceLimits });
}

export function compileProgram(text: string): ReturnType<typeof compileCProgram> {
  return compileCProgram({ name: "program.c", text }, { sourceLimits });
}

export async function kernelOf(text: string): Promise<KernelImage> {
  const compiled = await compileKernel(text);
  if (!compiled.ok) throw new Error(JSON.stringify(compiled.errors));
  return cKernelImage(structuredClone(compiled.code));
}

export async function programOf(text: string): Promise<ProgramImage> {
  const compiled = await compileProgram(text);
  if (!compiled.ok) throw new Error(JSON.stringify(compiled.errors));
  return cProgramImage(structuredClone(compiled.code));
}

export function run(program: ProgramImage, boot: Partial<Boot> = {}): Run & { output: string } {
  const result = runUmix({ kernel: builtinKernel, program, allowBuiltinSwitch: true, ...boot });
  return { ...result, output: outputOf(result) };
}
