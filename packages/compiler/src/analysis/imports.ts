import type * as t from "@babel/types";
import type { Diagnostic } from "#umix";
import { diagnosticAt } from "../compile-error.ts";
import { KERNEL_ONLY, MODULE_EXPORTS, type ModuleName } from "../runtime/exports.ts";
import { fixedKey } from "../syntax-tree.ts";
import type { Role } from "./role.ts";
import type { Binding, Scopes } from "./scope.ts";

/** Declares what the file imports, and gives an error for each import from a foreign module. */
export function declareImports(program: t.Program, scopes: Scopes, role: Role): Diagnostic[] {
  const errors: Diagnostic[] = [];
  for (const statement of program.body) {
    const source = sourceOf(statement);
    if (source === null) continue;
    const module = source.type === "StringLiteral" ? source.value : "";
    if (!isModuleName(module)) {
      const hint = `A ${role.name} is one file. It can import only from "${role.module}".`;
      errors.push(diagnosticAt(source, "bad-import", "This module cannot be imported.", hint));
    }
    for (const [local, name] of importedNames(statement)) {
      // A declaration of the file's own wins, as it does once TypeScript has erased the import.
      if (scopes.module.bindings.has(local.name)) continue;
      const binding = scopes.declare(scopes.module, local, local.name, "import");
      if (isModuleName(module)) binding.imported = { module, name };
    }
  }
  return errors;
}

export function isModuleName(name: string): name is ModuleName {
  return Object.hasOwn(MODULE_EXPORTS, name);
}

function sourceOf(statement: t.Statement): t.Node | null {
  if (statement.type === "TSImportEqualsDeclaration") {
    const { moduleReference } = statement;
    return "expression" in moduleReference ? moduleReference.expression : moduleReference;
  }
  return "source" in statement ? (statement.source ?? null) : null;
}

function importedNames(statement: t.Statement): [t.Identifier, string | null][] {
  if (statement.type === "TSImportEqualsDeclaration") return [[statement.id, null]];
  if (statement.type !== "ImportDeclaration") return [];
  return statement.specifiers.map((specifier) => [
    specifier.local,
    specifier.type === "ImportSpecifier" ? (fixedKey(specifier.imported, false) ?? "") : null,
  ]);
}

/** An import that is never used is erased with the types, so only the used ones can be errors. */
export function checkImport(binding: Binding, role: Role): Diagnostic | null {
  const { imported, declaration, references } = binding;
  if (imported === undefined || references.length === 0) return null;
  const { module, name } = imported;
  const isKernelOnly = name === null ? module === "umix/kernel" : KERNEL_ONLY.includes(name);
  if (role.name === "program" && isKernelOnly) {
    const message = `${name ?? module} belongs to the kernel, and a program cannot use it.`;
    return diagnosticAt(declaration, "bad-import", message, offered(role.module));
  }
  const exists = Object.values(MODULE_EXPORTS).some((names) => names.includes(name ?? ""));
  if (name === null || exists) return null;
  return diagnosticAt(declaration, "bad-import", `"${module}" has no ${name}.`, offered(module));
}

function offered(module: ModuleName): string {
  return `"${module}" has ${MODULE_EXPORTS[module].join(", ")}.`;
}
