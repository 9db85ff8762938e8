/**
 * Makes the checks that a linker would make: every entry point must exist, and every name that is
 * used must be defined.
 */
import { nearestName } from "#analysis";
import type { Diagnostic, EntryPoint, FileRole } from "#umix";
import type { IrModule } from "./ir/read.ts";
import { unquote } from "./ir/syntax.ts";
import { Rejection } from "./rejection.ts";
import { externalFunctionsFor } from "./routine-names.ts";
import { isDefined, type SymbolReference, type References } from "./symbols.ts";

const MAX_UNDEFINED_NAME_ERRORS = 10;

/**
 * Returns the symbol of each entry point, by the entry point's name. Throws a Rejection if the file
 * does not link.
 */
export function linkEntryPoints(
  module: IrModule,
  references: References,
  edition: string | null,
): Map<string, string> {
  const { role } = module;
  const editionEntryPoints = role.isSolution
    ? role.kind.c.editions?.[edition ?? ""]?.entryPoints
    : [];
  const symbols = new Map<string, string>();
  const errors: Diagnostic[] = [];
  for (const entryPoint of [...role.entryPoints, ...(editionEntryPoints ?? [])]) {
    const { name, formerName = name, isOptional } = entryPoint;
    const symbol = [`@${name}`, `@${formerName}`].find(
      (one) => module.functions.get(one)?.isStatic === false,
    );
    if (symbol !== undefined) symbols.set(name, symbol);
    else if (!isOptional) errors.push(missingEntryPoint(module, entryPoint));
  }

  const provided = externalFunctionsFor(role);
  const missing = new Map<string, SymbolReference>();
  for (const reference of [...references.values()].flat()) {
    const { symbol, name } = reference;
    if (isDefined(module, symbol) || provided.includes(name)) continue;
    if (!missing.has(name)) missing.set(name, reference);
  }
  errors.push(
    ...[...missing.values()]
      .slice(0, MAX_UNDEFINED_NAME_ERRORS)
      .map((one) => undefinedName(one, module)),
  );
  if (errors.length > 0) throw new Rejection(errors);
  return symbols;
}

function missingEntryPoint({ functions, role }: IrModule, { name }: EntryPoint): Diagnostic {
  const others = [...functions.keys()]
    .map(unquote)
    .filter((one) => !role.entryPoints.some((entry) => entry.name === one));
  const similar = functions.get(`@${name}`) ?? functions.get(`@${nearestName(name, others)}`);
  const isMisspelt = similar !== undefined && !similar.isStatic;
  return {
    code: "missing-entry-point",
    message: `The file has no function ${name} that Umix can call.`,
    hint: isMisspelt
      ? `Rename ${unquote(similar.name)} to ${name}.`
      : `Define ${name}, and do not make it static.`,
    position: similar?.position ?? null,
    length: similar ? unquote(similar.name).length : 0,
  };
}

function hintFor(name: string, message: string, role: FileRole, ownNames: string[]): string {
  // These are the Umix calls of the other side: the kernel's for a program, and the reverse.
  const otherSideCalls = role.forbiddenCalls.map((call) => call.name);
  if (otherSideCalls.includes(name)) return `Only a kernel can call ${name}.`;
  if (role.side === "kernel" && name.replaceAll("_", "").toLowerCase() === "getpid") {
    return "Use GetCurProc () to find the running process.";
  }
  const kindHint = role.isSolution && role.kind.c.hints?.find((one) => one.message.test(message));
  if (kindHint) return kindHint.hint;
  const usable = externalFunctionsFor(role).filter(
    (one) => !role.traitsOf(one).isBuiltinSolution && !otherSideCalls.includes(one),
  );
  const similar = nearestName(name, [...usable, ...ownNames]);
  return similar
    ? `Did you mean ${similar}?`
    : `Define ${name} in this file, or stop using it. Your file is not linked with any other, so it can use only what it defines and what Umix provides.`;
}

function undefinedName(
  { name, position }: SymbolReference,
  { role, functions }: IrModule,
): Diagnostic {
  const message = `undefined reference to '${name}'`;
  const hint = hintFor(name, message, role, [...functions.keys()].map(unquote));
  return { code: "undeclared-name", message, hint, position, length: name.length };
}
