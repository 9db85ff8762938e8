/**
 * Compiles C to WebAssembly that counts its steps, and can be suspended and resumed. clang turns
 * the file into LLVM's IR. We check that IR, lower it to the form that module.ts describes, and
 * assemble it into WebAssembly.
 */
import type { Diagnostic, KernelFacts, FileRole, SourceFile, SourceLimits } from "#umix";
import { kernelFacts, type Translation } from "./analysis/facts.ts";
import { assemble } from "./assembler/assemble.ts";
import { toUtf8 } from "./bytes.ts";
import { compileToWasm } from "./clang/back-end.ts";
import { compileToIr } from "./clang/front-end.ts";
import type { Clang } from "./clang/llvm.ts";
import { defaultEdition } from "./headers/umix.ts";
import { readIr } from "./ir/read.ts";
import { linkEntryPoints } from "./link.ts";
import { lowerModule } from "./lowering/module.ts";
import type { CModule } from "./module.ts";
import { Rejection, sourceLimitError } from "./rejection.ts";
import { SourceText } from "./source-text.ts";
import { findReferences, reachableFrom } from "./symbols.ts";

export { Clang } from "./clang/llvm.ts";
export { umixHeaders } from "./headers/umix.ts";
export type { CModule } from "./module.ts";

type Compiled =
  /**
   * `facts` holds the results of static analysis. It is null unless the file is a solution (the
   * file that a student turns in), as opposed to a test's program.
   */
  { ok: true; code: CModule; facts: KernelFacts | null } | { ok: false; errors: Diagnostic[] };

export interface COptions {
  clang: Clang;
  /**
   * The edition of the headers to use, since the assignment's C interface has changed over the
   * years. By default, a solution gets the first edition in which it compiles.
   */
  edition?: string | undefined;
  sourceLimits: SourceLimits;
  /** When compiling a program, the solution whose entry points it calls. */
  library?: CModule | undefined;
}

/**
 * Compiles one file. A mistake in the file is returned as errors. This throws only for a fault of
 * ours, such as a missing clang.
 */
export function compileC(file: SourceFile, role: FileRole, options: COptions): Compiled {
  const source = new SourceText(file.text);
  const candidateEditions = role.isSolution ? role.kind.c.editionsOf?.(source.code) : undefined;
  const editions = options.edition
    ? [options.edition]
    : (candidateEditions ?? [defaultEdition(role.kind)]);
  let errors: Diagnostic[] | undefined;
  for (const edition of editions) {
    try {
      return generateWasm(file, runFrontEnd(source, role, edition, options), options);
    } catch (thrown) {
      if (!(thrown instanceof Rejection)) throw thrown;
      errors ??= thrown.errors;
    }
  }
  return { ok: false, errors: errors ?? [] };
}

function runFrontEnd(
  source: SourceText,
  role: FileRole,
  edition: string | null,
  { clang, sourceLimits }: COptions,
): Translation {
  if (toUtf8(source.text).length > sourceLimits.bytes) {
    throw sourceLimitError(`The file is larger than the limit of ${sourceLimits.bytes} bytes.`);
  }
  const { ir, warnings: clangWarnings } = compileToIr(
    clang,
    source,
    { kind: role.kind, edition },
    sourceLimits,
  );
  const module = readIr(ir, source, role);
  const references = findReferences(module, source);
  const entryPoints = linkEntryPoints(module, references, edition);
  const needed = reachableFrom([...entryPoints.values(), ...module.globals.keys()], references);
  const functions = new Map([...module.functions].filter(([symbol]) => needed.has(symbol)));
  const unusedFunctions = [...module.functions.values()].filter(({ name }) => !needed.has(name));
  return {
    source,
    edition,
    module: { ...module, functions },
    unusedFunctions,
    references,
    entryPoints,
    clangWarnings,
  };
}

function generateWasm(
  file: SourceFile,
  translation: Translation,
  { clang, library }: COptions,
): Compiled {
  const { module, edition, entryPoints } = translation;
  const { ir, tables } = lowerModule(module, file.text, entryPoints, library);
  const own = assemble(ir, module.types) ?? compileToWasm(clang, ir);
  const wasm = [own, ...(library?.wasm ?? [])];
  const facts = module.role.isSolution ? kernelFacts(translation) : null;
  return { ok: true, code: { ...tables, file: file.name, edition, wasm }, facts };
}
