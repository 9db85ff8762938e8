/**
 * Checks the names that a file uses without declaring them. Each is a global, a forgotten import or
 * a mistake.
 */
import { nearestName } from "#analysis";
import {
  CHOSEN_EDIT_IDENTIFIER,
  describeSystemCallInKernel,
  type Diagnostic,
  type FileRole,
} from "#umix";
import { diagnosticAt, unsupportedSyntaxError } from "../compile-error.ts";
import { PRIVATE_GLOBALS, SHARED_GLOBALS } from "../runtime/exports.ts";
import { MODULES, exportsOf } from "../runtime/api.ts";
import type { Reference, Scope, Scopes } from "./scope.ts";
import { NO_ASYNC_HINT } from "./unsupported.ts";

const NO_CODE_FROM_TEXT = "Umix cannot run code that is in a string. Write it as ordinary code.";
const NONDETERMINISTIC_HINT =
  "It could make the same code behave differently from one run to the next.";

const UNSUPPORTED_GLOBALS = new Map([
  ["eval", NO_CODE_FROM_TEXT],
  ["Promise", NO_ASYNC_HINT],
  ["AsyncDisposableStack", NO_ASYNC_HINT],
  ["WeakRef", NONDETERMINISTIC_HINT],
  ["FinalizationRegistry", NONDETERMINISTIC_HINT],
  ["SharedArrayBuffer", NONDETERMINISTIC_HINT],
  ["Atomics", NONDETERMINISTIC_HINT],
]);

/**
 * Returns the error or warning for a reference that has no binding, or null if the name is allowed.
 * If the name is a forgotten import, this also declares the import and binds the reference to it.
 */
export function checkFreeName(
  reference: Reference,
  scopes: Scopes,
  role: FileRole,
): Diagnostic | null {
  const { node } = reference;
  const { name } = node;
  const parent = scopes.parents.get(node);
  const isCalled = parent !== undefined && "callee" in parent && parent.callee === node;
  const reason =
    name === "Function" && isCalled ? NO_CODE_FROM_TEXT : UNSUPPORTED_GLOBALS.get(name);
  if (reason !== undefined) return unsupportedSyntaxError(node, name, reason).diagnostic;

  if (name === CHOSEN_EDIT_IDENTIFIER) return null;
  if (isGlobal(name) || (name === "arguments" && isArgumentsObjectInScope(reference.scope)))
    return null;
  const module = MODULES[role.side];
  if (exportsOf(role.kind, module).includes(name)) {
    const binding = scopes.declare(scopes.module, { ...node }, name, "import");
    binding.imported = { module, name };
    scopes.bind(reference, binding);
    const hint = `Add it to the top of the file: import { ${name} } from "${module}";`;
    return diagnosticAt(node, "missing-import", `${name} is used without being imported.`, hint);
  }
  if (parent?.type === "UnaryExpression" && parent.operator === "typeof") return null;
  if (role.side === "kernel" && role.forbiddenCalls.some((call) => call.name === name)) {
    const message = `${describeSystemCallInKernel(name)}.`;
    const hint = name === "Getpid" ? "Use GetCurProc() to find the running process." : null;
    return diagnosticAt(node, "undeclared-name", message, hint);
  }
  return diagnosticAt(
    node,
    "undeclared-name",
    `${name} is not declared.`,
    hintFor(reference, role),
  );
}

export function isGlobal(name: string): boolean {
  return SHARED_GLOBALS.includes(name) || PRIVATE_GLOBALS.includes(name);
}

function isArgumentsObjectInScope(from: Scope): boolean {
  for (let scope: Scope | null = from; scope; scope = scope.parent) {
    if ("params" in scope.node && scope.node.type !== "ArrowFunctionExpression") return true;
  }
  return false;
}

function hintFor({ node, scope: from }: Reference, role: FileRole): string {
  const known = exportsOf(role.kind, MODULES[role.side]).filter(
    (name) => !role.traitsOf(name).isBuiltinSolution,
  );
  for (let scope: Scope | null = from; scope; scope = scope.parent) {
    for (const name of scope.bindings.keys()) known.push(name);
  }
  const similar = nearestName(node.name, known);
  return similar ? `Did you mean ${similar}?` : "Check its spelling, or declare it with let.";
}
