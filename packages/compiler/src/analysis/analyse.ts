import type * as t from "@babel/types";
import type { Diagnostic, FileRole, SourceLimits } from "#umix";
import { findEntryPoint } from "./entry-point.ts";
import { checkFreeName } from "./free-names.ts";
import { checkImport, checkImportedModule, declareImports } from "./imports.ts";
import { MessageCodeFinder } from "./messages.ts";
import type { Binding, Scopes } from "./scope.ts";
import { findScopes } from "./walk.ts";

const MAX_ERRORS = 20;

export interface Analysis {
  program: t.Program;
  scopes: Scopes;
  /** Identifies the code that only builds a message for debug output, a panic or an exception. */
  messageCode: MessageCodeFinder;
  entryPoints: Map<string, Binding>;
  warnings: Diagnostic[];
}

/**
 * Binds every name to its declaration, and checks the imports and entry points. If there are
 * errors, it returns only those, in source order.
 */
export function analyse(
  program: t.Program,
  role: FileRole,
  limits: SourceLimits,
): Analysis | { errors: Diagnostic[] } {
  const scopes = findScopes(program, role, limits.nesting);
  const found: (Diagnostic | null)[] = [];
  declareImports(program, scopes);

  const reported = new Set<string>();
  for (const reference of scopes.references.values()) {
    const { name } = reference.node;
    const binding = reference.scope.find(name);
    if (binding) scopes.bind(reference, binding);
    else if (!reported.has(name) && reported.size < MAX_ERRORS * 2) {
      const diagnostic = checkFreeName(reference, scopes, role);
      if (diagnostic) reported.add(name);
      found.push(diagnostic);
    }
  }
  const entryPoints = new Map<string, Binding>();
  for (const wanted of role.entryPoints) {
    const { binding, diagnostic } = findEntryPoint(program, scopes, wanted);
    if (binding) entryPoints.set(wanted.name, binding);
    if (binding || !wanted.isOptional) found.push(diagnostic);
  }
  for (const statement of program.body) found.push(checkImportedModule(statement, scopes, role));
  for (const binding of scopes.module.bindings.values()) found.push(checkImport(binding, role));

  const diagnostics = found.filter((item) => item !== null);
  const lineOf = ({ position }: Diagnostic): number => position?.line ?? Number.MAX_SAFE_INTEGER;
  diagnostics.sort((a, b) => lineOf(a) - lineOf(b));
  const errors = diagnostics.filter(({ code }) => !isOnlyWarning(code)).slice(0, MAX_ERRORS);
  if (errors.length > 0) return { errors };
  const messageCode = new MessageCodeFinder(scopes);
  return { program, scopes, messageCode, entryPoints, warnings: diagnostics };
}

function isOnlyWarning(code: Diagnostic["code"]): boolean {
  return code === "missing-export" || code === "missing-import" || code === "unused-import";
}
