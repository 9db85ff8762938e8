import type { KernelFacts } from "#umix";
import type { IrModule } from "./ir/read.ts";
import type { CEdition } from "./module.ts";
import { BUILTIN_SWITCHES, LIBRARY_ROUTINES, isAmong } from "./routine-names.ts";
import type { SourceText } from "./source-text.ts";
import { isDefined, type References } from "./symbols.ts";

/** `reachable` holds the code that the kernel's entry points lead to. */
export function kernelFacts(
  module: IrModule,
  reachable: References,
  source: SourceText,
  edition: CEdition,
): KernelFacts {
  const ours = [...reachable.values()]
    .flat()
    .filter(({ symbol }) => !isDefined(module, symbol))
    .sort((a, b) => a.position.line - b.position.line || a.position.column - b.position.column);
  return {
    language: "c",
    edition: edition === "interim" ? "later" : edition,
    warnings: [],
    builtinSwitchUses: ours
      .filter(({ name }) => isAmong(BUILTIN_SWITCHES, name))
      .map(({ position }) => position),
    libraryCalls: ours
      .filter(({ name }) => isAmong(LIBRARY_ROUTINES, name))
      .map(({ name, position, forMessage }) => ({ name, position, atLoad: false, forMessage })),
    needlessStatics: usedByOneFunction(module, reachable, source),
  };
}

/** Variables at file scope that could be `static` inside the one function that uses them. */
function usedByOneFunction(
  { globals, functions }: IrModule,
  reachable: References,
  source: SourceText,
): KernelFacts["needlessStatics"] {
  const users = new Map<string, Set<string>>();
  for (const [user, references] of reachable) {
    for (const { symbol } of references) {
      users.set(symbol, (users.get(symbol) ?? new Set<string>()).add(user));
    }
  }
  return [...globals].flatMap(([symbol, { variable, isAtFileScope, isConstant }]) => {
    const [user = "", ...others] = users.get(symbol) ?? [];
    if (!variable || !isAtFileScope || isConstant) return [];
    if (!functions.has(user) || others.length > 0) return [];
    return [{ name: variable.name, position: source.find(variable.name, variable.line) }];
  });
}
