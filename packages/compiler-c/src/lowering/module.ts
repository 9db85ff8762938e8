/**
 * Rewrites clang's IR so that each function follows the calling convention that ../module.ts
 * describes.
 */
import { instructionsOf, type IrModule } from "../ir/read.ts";
import type { CModule } from "../module.ts";
import { sourceLimitError } from "../rejection.ts";
import { lowerFunction } from "./function.ts";
import { HOOK_DEFINITION } from "./recording.ts";
import { ACCESS_DEFINITION, defineShortcut } from "./shortcuts.ts";
import { ModuleTables } from "./tables.ts";

/**
 * These limits bound the time that code generation takes, which is linear in the size of a file but
 * quadratic in the size of a function.
 */
const MAX_INSTRUCTIONS = { file: 20_000, function: 8000 };

function checkSize({ functions }: IrModule): void {
  const sizes = [...functions.values()].map((definition) => instructionsOf(definition).length);
  const { file, function: inFunction } = MAX_INSTRUCTIONS;
  if (
    sizes.reduce((sum, size) => sum + size, 0) > file ||
    sizes.some((size) => size > inFunction)
  ) {
    throw sourceLimitError(
      `This is too much code. A file may compile to at most ${file} machine instructions, and one function to at most ${inFunction}. Split up very long functions, and remove repeated code.`,
    );
  }
}

export function lowerModule(
  module: IrModule,
  source: string,
  entryPoints: ReadonlyMap<string, string>,
  library: CModule | undefined,
): {
  ir: string;
  tables: Omit<CModule, "file" | "edition" | "wasm">;
} {
  checkSize(module);
  const tables = new ModuleTables(module, library);
  const inherited = library?.functions ?? [];
  const sourceLines = source.split(/\r\n?|\n/);
  const lowered = [...module.functions.values()].map((definition, index) =>
    lowerFunction(definition, inherited.length + index, tables, sourceLines),
  );
  const functions = [...inherited, ...lowered.map(({ description }) => description)];
  const ir = [
    ...module.target,
    "declare ptr @checkAccess(i32, ptr, i32, i32)",
    "declare ptr @strayIndex(i32, i32, i32)",
    ...(tables.sites.some(({ kind }) => kind === "access") ? [ACCESS_DEFINITION] : []),
    ...[...tables.calleesWithShortcuts].map((callee) =>
      defineShortcut(callee, functions, module.role),
    ),
    ...(module.role.isRecorded ? [HOOK_DEFINITION] : []),
    ...[...module.types.named].map(([name, body]) => `${name} = type ${body}`),
    tables.statics.definition((text) => tables.resolveSymbols(text)),
    ...lowered.map(({ ir }) => ir),
  ].join("\n");
  const scratch = tables.statics.addScratch(tables.scratchBytes);
  const indexes = [...entryPoints].map(
    ([name, symbol]) => [name, Number(tables.callee(symbol))] as const,
  );
  const { objects, zerosAddress, endAddress } = tables.statics;
  return {
    ir,
    tables: {
      library: library ? { file: library.file, functions: inherited.length } : null,
      solutionSiteCount: module.role.isSolution
        ? tables.sites.length
        : (library?.sites.length ?? 0),
      toleratesOutOfBoundsIndexes:
        library?.toleratesOutOfBoundsIndexes ?? tables.toleratesOutOfBoundsIndexes,
      isRecorded: module.role.isRecorded,
      statementLines: [...tables.statementLines],
      entryPoints: { ...library?.entryPoints, ...Object.fromEntries(indexes) },
      functions,
      scratch,
      callees: tables.callees,
      sites: tables.sites,
      statics: objects,
      zerosAddress,
      staticsEnd: endAddress,
    },
  };
}
