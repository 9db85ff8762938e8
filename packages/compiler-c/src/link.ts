/** What a linker would refuse: a missing entry point, and names that nobody defines. */
import type { Diagnostic } from "#umix";
import type { IrModule } from "./ir/read.ts";
import { unquote } from "./ir/syntax.ts";
import { Rejection } from "./rejection.ts";
import { KERNEL_NAMES, isAmong } from "./routine-names.ts";
import { isDefined, type Reference, type References } from "./symbols.ts";

export interface Linkage {
  entryPoints: readonly string[];
  provided: readonly string[];
}

const MOST_ERRORS = 10;

export function checkLinkage(module: IrModule, references: References, linkage: Linkage): void {
  const missing = new Map<string, Reference>();
  for (const reference of [...references.values()].flat()) {
    const { symbol, name } = reference;
    if (isDefined(module, symbol) || linkage.provided.includes(name)) continue;
    if (!missing.has(name)) missing.set(name, reference);
  }
  const errors = [
    ...linkage.entryPoints.flatMap((name) => checkEntryPoint(module, name)),
    ...[...missing.values()].slice(0, MOST_ERRORS).map((one) => undefinedName(one, linkage)),
  ];
  if (errors.length > 0) throw new Rejection(errors);
}

function checkEntryPoint({ functions }: IrModule, name: string): Diagnostic[] {
  if (functions.get(`@${name}`)?.isStatic === false) return [];
  const similar = [...functions.values()].find((other) => looksLike(unquote(other.name), name));
  const isMisspelt = similar !== undefined && !similar.isStatic;
  return [
    {
      code: "missing-entry-point",
      message: `The file has no function ${name} that Umix can call.`,
      hint: isMisspelt
        ? `Rename ${unquote(similar.name)} to ${name}.`
        : `Define ${name}, and do not make it static.`,
      position: similar?.position ?? null,
      length: similar ? unquote(similar.name).length : 0,
    },
  ];
}

function undefinedName({ name, position }: Reference, { provided }: Linkage): Diagnostic {
  const similar = provided.find((other) => looksLike(other, name));
  const hint = isAmong(KERNEL_NAMES, name)
    ? `Only a kernel can call ${name}.`
    : similar
      ? `Did you mean ${similar}?`
      : "A file is compiled alone: it can use only what it defines, and what Umix provides.";
  const message = `undefined reference to '${name}'`;
  return { code: "undeclared-name", message, hint, position, length: name.length };
}

function looksLike(a: string, b: string): boolean {
  return a.replaceAll("_", "").toLowerCase() === b.replaceAll("_", "").toLowerCase();
}
