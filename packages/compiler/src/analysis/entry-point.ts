import type * as t from "@babel/types";
import type { Diagnostic, EntryPoint } from "#umix";
import { diagnosticAt } from "../compile-error.ts";
import { endOf, staticKeyName, startOf, withoutTypes } from "../syntax-tree.ts";
import { isModuleName } from "../runtime/api.ts";
import type { Binding, Scopes } from "./scope.ts";

interface EntryPointLookup {
  binding: Binding | undefined;
  /**
   * What is wrong with the entry point, or null. It is an error if `binding` is undefined, and
   * otherwise only a warning.
   */
  diagnostic: Diagnostic | null;
}

export function findEntryPoint(
  program: t.Program,
  scopes: Scopes,
  wanted: EntryPoint,
): EntryPointLookup {
  const exportedBinding = resolveExportSpecifier(program, scopes, wanted.name);
  const binding = exportedBinding ?? scopes.module.bindings.get(wanted.name);
  const value = binding?.initialiser && withoutTypes(binding.initialiser);
  const hint = `Write: export function ${wanted.name}${wanted.ts} { … }`;
  if (binding === undefined || (binding.kind === "const" && value?.type.endsWith("Literal"))) {
    return { binding: undefined, diagnostic: missingEntryPointError(scopes, wanted, hint) };
  }

  const at = startOf(binding.declaration);
  const statement = program.body.find((node) => startOf(node) <= at && at < endOf(node));
  if (exportedBinding || statement?.type.startsWith("Export")) return { binding, diagnostic: null };
  const message = `${wanted.name} is not exported.`;
  return {
    binding,
    diagnostic: diagnosticAt(binding.declaration, "missing-export", message, hint),
  };
}

/**
 * Returns the binding that is exported by `export { local as name }`, with or without a `from`. It
 * also records the export as a reference to that binding, and declares the import for a `from`.
 */
function resolveExportSpecifier(
  program: t.Program,
  scopes: Scopes,
  name: string,
): Binding | undefined {
  for (const statement of program.body) {
    if (statement.type !== "ExportNamedDeclaration") continue;
    const specifier = statement.specifiers.find(
      (item) => staticKeyName(item.exported, false) === name,
    );
    if (specifier?.type !== "ExportSpecifier") continue;
    const { local } = specifier;
    const module = statement.source?.value ?? "";
    let binding = scopes.module.bindings.get(local.name);
    if (isModuleName(module)) {
      binding = scopes.declare(scopes.module, local, `#${name}`, "import");
      binding.imported = { module, name: local.name };
    }
    const reference = { node: local, scope: scopes.module };
    scopes.references.set(local, reference);
    if (binding) scopes.bind(reference, binding);
    return binding;
  }
  return undefined;
}

function missingEntryPointError(scopes: Scopes, wanted: EntryPoint, hint: string): Diagnostic {
  const message = `This ${scopes.role.noun} has no function ${wanted.name}.`;
  const similar = [...scopes.module.bindings.values()].find(
    ({ name }) => name.toLowerCase() === wanted.name.toLowerCase(),
  );
  if (similar) return diagnosticAt(similar.declaration, "missing-entry-point", message, hint);
  return { code: "missing-entry-point", message, hint, position: null, length: 0 };
}
