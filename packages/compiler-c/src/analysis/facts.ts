import { WARNINGS, flowWarnings, sortAndLimitWarnings } from "#analysis";
import type { Diagnostic, KernelFacts } from "#umix";
import type { ClangMessage } from "../clang/read-messages.ts";
import { instructionsOf, type IrFunction, type IrModule } from "../ir/read.ts";
import { unquote } from "../ir/syntax.ts";
import { LIBRARY_ROUTINES, isAmong } from "../routine-names.ts";
import type { SourceText } from "../source-text.ts";
import { isDefined, reachableFrom, type SymbolReference, type References } from "../symbols.ts";
import { translateWarnings } from "./clang-warnings.ts";
import { findReachableCode } from "./flow.ts";
import { findMessageInstructions } from "./messages.ts";

/** A file that has compiled to IR and has passed the checks of link.ts. */
export interface Translation {
  source: SourceText;
  /** The file's IR, without the functions that nothing refers to. */
  module: IrModule;
  unusedFunctions: IrFunction[];
  references: References;
  /** The version of the assignment's C headers that the file was compiled with. */
  edition: string | null;
  /** The IR symbol of each entry point, by the entry point's name. */
  entryPoints: Map<string, string>;
  clangWarnings: ClangMessage[];
}

const FLOATING_POINT = /^(f(add|sub|mul|div|rem|neg|cmp)|fpto[su]i|[su]itofp)$/;

export function kernelFacts(translation: Translation): KernelFacts {
  const { source, edition, module, references, clangWarnings, unusedFunctions } = translation;
  const { role } = module;
  const entryPoints = [...translation.entryPoints.values()];
  const messageInstructions = findMessageInstructions(module);
  const flow = findReachableCode(module, source, entryPoints, messageInstructions);
  const canRun = ({ instruction }: SymbolReference): boolean =>
    !instruction || flow.canRun(instruction);
  const live = new Map(
    [...references].map(([referrer, symbolReferences]) => [
      referrer,
      symbolReferences.filter(canRun),
    ]),
  );
  const externalReferences = [...reachableFrom(entryPoints, live).values()]
    .flat()
    .filter(({ symbol }) => !isDefined(module, symbol))
    .sort((a, b) => a.position.line - b.position.line || a.position.column - b.position.column);
  const builtinUses = externalReferences.filter(
    ({ name }) => role.traitsOf(name).isBuiltinSolution,
  );
  const fromClang = translateWarnings(clangWarnings, module, source);
  const typoWarnings = fromClang.filter(({ code }) => code !== "dead-code");
  return {
    language: "c",
    edition: role.kind.c.editions?.[edition ?? ""]?.family ?? null,
    floatingPointUses: [...module.functions.values()]
      .flatMap(instructionsOf)
      .filter(
        (one) =>
          FLOATING_POINT.test(one.opcode) && flow.canRun(one) && !messageInstructions.has(one),
      )
      .flatMap(({ position }) => position ?? []),
    warnings: sortAndLimitWarnings([
      ...flowWarnings(flow.reach, typoWarnings),
      ...fromClang,
      ...unusedFunctions.map(({ name, position }) =>
        WARNINGS.unusedFunction(source.rangeAt(position), unquote(name)),
      ),
      ...disabledBuiltinWarnings(translation, fromClang),
    ]),
    builtinUses: builtinUses.map(({ position }) => position),
    libraryCalls: externalReferences
      .filter(({ name }) => isAmong(LIBRARY_ROUTINES, name))
      .map(({ name, position, instruction }) => {
        const forMessage = instruction !== null && messageInstructions.has(instruction);
        return { name, position, atLoad: false, forMessage };
      }),
    needlessStatics: findNeedlessStatics(module, reachableFrom(entryPoints, references), source),
  };
}

/**
 * Returns a warning for each call to Umix's built-in solution that a constant condition disables,
 * as in `if (USE_BUILTIN)`. clang drops such code without a warning, so this searches the source.
 */
function disabledBuiltinWarnings(
  { source, references, module }: Translation,
  clangDiagnostics: Diagnostic[],
): Diagnostic[] {
  const namesInIr = new Set(
    [...references].flatMap(([referrer, symbolReferences]) => [
      unquote(referrer),
      ...symbolReferences.map(({ name }) => name),
    ]),
  );
  if (clangDiagnostics.some(({ code }) => code === "dead-code")) return [];
  return source.code.split(/\r\n?|\n/).flatMap((text, index) => {
    const name = /\breturn[\s(]+([\w$]+)\s*\(/.exec(text)?.[1] ?? "";
    const isDropped = module.role.traitsOf(name).isBuiltinSolution && !namesInIr.has(name);
    return isDropped
      ? WARNINGS.disabledByConstant(source.rangeAt(source.find(name, index + 1)))
      : [];
  });
}

/**
 * Returns the variables at file scope that could be `static` inside the one function that uses
 * them.
 */
function findNeedlessStatics(
  { globals, functions }: IrModule,
  reachable: References,
  source: SourceText,
): KernelFacts["needlessStatics"] {
  const referrers = new Map<string, Set<string>>();
  for (const [referrer, references] of reachable) {
    for (const { symbol } of references) {
      referrers.set(symbol, (referrers.get(symbol) ?? new Set<string>()).add(referrer));
    }
  }
  return [...globals].flatMap(([symbol, { variable, isAtFileScope, isConstant }]) => {
    const [referrer = "", ...others] = referrers.get(symbol) ?? [];
    if (!variable || !isAtFileScope || isConstant) return [];
    if (!functions.has(referrer) || others.length > 0) return [];
    return [{ name: variable.name, position: source.find(variable.name, variable.line) }];
  });
}
