import type { Diagnostic, Edition, KernelFacts, SourceFile, SourceLimits } from "#umix";
import { TOOLCHAIN_MISSING } from "./clang/installation.ts";
import type { CModule } from "./module.ts";

export { TOOLCHAIN_MISSING, isToolchainInstalled } from "./clang/installation.ts";
export type { CModule } from "./module.ts";

type Compiled<Success> = Promise<({ ok: true } & Success) | { ok: false; errors: Diagnostic[] }>;

export const compileCKernel: (
  file: SourceFile,
  options: { edition?: Edition; sourceLimits: SourceLimits },
) => Compiled<{ code: CModule; facts: KernelFacts }> = () =>
  Promise.reject(new Error(TOOLCHAIN_MISSING));

export const compileCProgram: (
  file: SourceFile,
  options: { sourceLimits: SourceLimits },
) => Compiled<{ code: CModule }> = () => Promise.reject(new Error(TOOLCHAIN_MISSING));
