import { DEFAULT_SOURCE_LIMITS } from "#umix";
import type { Diagnostic, KernelFacts, FileRole, SourceFile, SourceLimits } from "#umix";
import { analyse } from "./analysis/analyse.ts";
import { kernelFacts } from "./analysis/kernel-facts.ts";
import { CompileError } from "./compile-error.ts";
import { lowerModule } from "./lowering/module.ts";
import { parseModule } from "./parse.ts";
import type { CompiledModule } from "./runtime/compiled-module.ts";

type Compiled =
  /**
   * `facts` holds the results of static analysis. It is null unless the file is a solution (the
   * file that a student turns in), as opposed to a test's program.
   */
  | { ok: true; code: CompiledModule; facts: KernelFacts | null; warnings: Diagnostic[] }
  | { ok: false; errors: Diagnostic[] };

export function compile(
  file: SourceFile,
  role: FileRole,
  limits: SourceLimits = DEFAULT_SOURCE_LIMITS,
): Compiled {
  try {
    const analysis = analyse(parseModule(file, limits), role, limits);
    if ("errors" in analysis) return { ok: false, errors: analysis.errors };
    const code = lowerModule(file, analysis);
    const facts = role.isSolution ? kernelFacts(analysis, file.text) : null;
    return { ok: true, code, facts, warnings: analysis.warnings };
  } catch (thrown) {
    if (thrown instanceof CompileError) return { ok: false, errors: [thrown.diagnostic] };
    throw thrown;
  }
}
