import { WARNINGS } from "#analysis";
import type * as t from "@babel/types";
import type { Diagnostic, FileRole } from "#umix";
import { diagnosticAt, rangeOf } from "../compile-error.ts";
import { MODULES, exportsOf, isModuleName, type ModuleName } from "../runtime/api.ts";
import { requireStaticKeyName, startOf } from "../syntax-tree.ts";
import type { Binding, Scopes } from "./scope.ts";

export function declareImports(program: t.Program, scopes: Scopes): void {
  for (const statement of program.body) {
    const module = moduleOf(moduleSpecifierOf(statement));
    for (const [local, name] of importedNames(statement)) {
      // If the file declares the same name itself, that declaration wins, as it does once
      // TypeScript has erased the import.
      if (scopes.module.bindings.has(local.name)) continue;
      const binding = scopes.declare(scopes.module, local, local.name, "import");
      if (isModuleName(module)) binding.imported = { module, name };
    }
  }
}

/**
 * Checks which module a statement imports from. A module that is not Umix's is an error, or only a
 * warning if TypeScript would erase the import.
 */
export function checkImportedModule(
  statement: t.Statement,
  scopes: Scopes,
  role: FileRole,
): Diagnostic | null {
  const moduleSpecifier = moduleSpecifierOf(statement);
  if (moduleSpecifier === null || isModuleName(moduleOf(moduleSpecifier))) return null;
  const names = importedNames(statement);
  const isUsed = names.some(([local]) => scopes.declarations.get(local)?.references.length);
  const isErased = statement.type.startsWith("Export")
    ? "exportKind" in statement && statement.exportKind === "type"
    : // `import "./other"` is kept for its side effects, but `import {} from "./other"` is erased.
      !isUsed &&
      (names.length > 0 || startOf(moduleSpecifier) - startOf(statement) > "import {}".length);
  if (isErased) return WARNINGS.unusedImport(rangeOf(moduleSpecifier));
  const hint = `A ${role.noun} is one file. It can import only from "${MODULES[role.side]}".`;
  return diagnosticAt(moduleSpecifier, "bad-import", "This module cannot be imported.", hint);
}

const moduleOf = (moduleSpecifier: t.Node | null): string =>
  moduleSpecifier?.type === "StringLiteral" ? moduleSpecifier.value : "";

function moduleSpecifierOf(statement: t.Statement): t.Node | null {
  if (statement.type === "TSImportEqualsDeclaration") {
    const { moduleReference } = statement;
    return "expression" in moduleReference ? moduleReference.expression : moduleReference;
  }
  return "source" in statement ? (statement.source ?? null) : null;
}

/**
 * Returns each local name with the exported name that it refers to, which is null for a default or
 * namespace import.
 */
function importedNames(statement: t.Statement): [t.Identifier, string | null][] {
  if (statement.type === "TSImportEqualsDeclaration") return [[statement.id, null]];
  if (statement.type !== "ImportDeclaration") return [];
  return statement.specifiers.map((specifier) => [
    specifier.local,
    specifier.type === "ImportSpecifier" ? requireStaticKeyName(specifier.imported) : null,
  ]);
}

/**
 * Checks that an imported name exists and may be used here. TypeScript erases an unused import, so
 * that is never an error.
 */
export function checkImport(binding: Binding, role: FileRole): Diagnostic | null {
  const { imported, declaration, references } = binding;
  if (imported === undefined || references.length === 0) return null;
  const { module, name } = imported;
  const belongsToOtherSide = role.forbiddenCalls.some((call) => call.name === name);
  if (role.side === "program" && (name === null ? module === MODULES.kernel : belongsToOtherSide)) {
    const message = `${name ?? module} belongs to the kernel, and a program cannot use it.`;
    return diagnosticAt(declaration, "bad-import", message, exportsHint(MODULES.program, role));
  }
  const exists = Object.values(MODULES).some((one) =>
    exportsOf(role.kind, one).includes(name ?? ""),
  );
  if (name === null || exists) return null;
  return diagnosticAt(
    declaration,
    "bad-import",
    `"${module}" does not export ${name}.`,
    exportsHint(module, role),
  );
}

function exportsHint(module: ModuleName, { kind }: FileRole): string {
  return `"${module}" exports ${exportsOf(kind, module).join(", ")}.`;
}
