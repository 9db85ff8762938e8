import type { KernelImage, ProgramImage } from "#umix";
import type { CModule } from "../module.ts";

export type { CModule } from "../module.ts";

export function cKernelImage(code: CModule): KernelImage {
  throw new Error(`${code.file} cannot be run`);
}

export function cProgramImage(code: CModule): ProgramImage {
  throw new Error(`${code.file} cannot be run`);
}
