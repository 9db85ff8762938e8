/**
 * Finds which symbols a file refers to, and where. Linking and the grader's rules use these
 * references and not the source text, so a macro cannot hide one.
 */
import type { Position } from "#umix";
import { instructionsOf, type Instruction, type IrModule } from "./ir/read.ts";
import { namesIn, unquote } from "./ir/syntax.ts";
import type { SourceText } from "./source-text.ts";

export interface SymbolReference {
  /** The name in the IR, with its `@`. */
  symbol: string;
  /** The name in the source. */
  name: string;
  position: Position;
  /** The instruction is null if the reference is in a variable's initialiser. */
  instruction: Instruction | null;
}

/** For the symbol of each function or variable, the references in its definition. */
export type References = Map<string, SymbolReference[]>;

const FILE_START: Position = { line: 1, column: 1 };

export function findReferences(module: IrModule, source: SourceText): References {
  const references: References = new Map();
  const referencesIn = (
    text: string,
    positionOf: (name: string) => Position,
    instruction: Instruction | null = null,
  ): SymbolReference[] =>
    namesIn(text)
      .filter((symbol) => symbol.startsWith("@") && !symbol.startsWith("@llvm."))
      .map((symbol) => ({
        symbol,
        name: unquote(symbol),
        position: positionOf(unquote(symbol)),
        instruction,
      }));

  for (const [symbol, { initialiser, variable }] of module.globals) {
    const positionOf = (name: string): Position => source.find(name, variable?.line ?? 1);
    references.set(symbol, referencesIn(initialiser, positionOf));
  }
  for (const [symbol, definition] of module.functions) {
    const found = instructionsOf(definition).flatMap((instruction) =>
      referencesIn(
        instruction.operands.join(),
        () => instruction.position ?? FILE_START,
        instruction,
      ),
    );
    references.set(symbol, found);
  }
  return references;
}

export function isDefined(module: IrModule, symbol: string): boolean {
  return module.functions.has(symbol) || module.globals.has(symbol);
}

/**
 * Returns the definitions that are reachable from the symbols in `roots`, with their references.
 */
export function reachableFrom(roots: readonly string[], references: References): References {
  const reached: References = new Map();
  const symbols = new Set(roots);
  for (const symbol of symbols) {
    const found = references.get(symbol) ?? [];
    reached.set(symbol, found);
    for (const reference of found) symbols.add(reference.symbol);
  }
  return reached;
}
