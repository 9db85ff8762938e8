/**
 * Lowers variables. Each gets a unique name, and is declared outside its function's state machine.
 *
 *     let y = 1;    var y$4; … case 0: y$4 = 1;
 */
import type * as t from "@babel/types";
import { CHOSEN_EDIT_IDENTIFIER } from "#umix";
import type { Binding, Procedure, Reference, Scope } from "../analysis/scope.ts";
import { exportsOf } from "../runtime/api.ts";
import { PRIVATE_GLOBALS } from "../runtime/exports.ts";
import { isGlobal } from "../analysis/free-names.ts";
import { startOf } from "../syntax-tree.ts";
import { quote, escapeName, type Lowering } from "./lowering.ts";
import { readHookPrefix, recordWrite, variableCell, type CellArguments } from "./recording.ts";

/**
 * An expression that can be assigned to. `guard` is a check for use before initialisation, which
 * must be put in front of `text`. It is often empty.
 */
export interface Lvalue {
  guard: string;
  text: string;
  /**
   * The arguments that identify this location to the recorder, or undefined if its accesses are not
   * recorded.
   */
  cell: CellArguments;
  /**
   * Emits a point at which the process can be preempted. Only a property that may be in shared
   * memory has this.
   */
  emitPreemptionPoint?: (isWrite: boolean) => void;
}

/** Returns the name of the JavaScript variable that holds the binding, such as `y$4`. */
export function storageNameOf(binding: Binding): string {
  const { name, id, kind } = binding;
  // An "own-name" is the name of a function expression or a class, as seen from inside it.
  if (kind === "own-name") return escapeName(name);
  // The name is sanitised because an enum's member may be named by any string.
  return `${name.replace(/\W/g, "_")}$${id}`.replace(/^\d/, "_$&");
}

/** Returns whether the binding is stored in a variable of its procedure's frame. */
export function isInFrame({ kind, namespace }: Binding): boolean {
  return kind !== "import" && kind !== "own-name" && namespace === undefined;
}

/**
 * Returns whether the variable is stored in a box, `{ value }`. A loop's variable needs one if a
 * closure captures it, because each iteration has its own copy.
 */
export function isBoxed(binding: Binding, { scopes }: Lowering): boolean {
  return binding.scope.isInLoop && scopes.captured.has(binding);
}

/** Returns an expression for the variable, without the check that it has been initialised. */
export function expressionFor(binding: Binding, lowering: Lowering): string {
  const { imported, namespace, name } = binding;
  if (imported) {
    return imported.name === null
      ? `$.namespace(${JSON.stringify(exportsOf(lowering.scopes.role.kind, imported.module))})`
      : lowering.apiValue(imported.name);
  }
  if (namespace) return `${expressionFor(namespace, lowering)}[${quote(name)}]`;
  return isBoxed(binding, lowering) ? `${storageNameOf(binding)}.value` : storageNameOf(binding);
}

function mayBeUninitialised({ binding, scope, node }: Reference): boolean {
  if (!binding || !isInFrame(binding) || (binding.kind !== "let" && binding.kind !== "const")) {
    return false;
  }
  return (
    scope.procedure !== binding.scope.procedure ||
    startOf(node) < binding.initialisedAtOffset ||
    binding.scope.node.type === "SwitchStatement"
  );
}

/**
 * Returns the variable as an Lvalue, with a check for use before initialisation if it needs one.
 */
function checkedVariable(node: t.Identifier, lowering: Lowering): Lvalue {
  const reference = lowering.scopes.references.get(node);
  const binding = lowering.scopes.bindingOf(node);
  if (binding === undefined)
    return { guard: "", text: globalExpression(node.name), cell: undefined };
  const text = expressionFor(binding, lowering);
  const { module } = lowering.scopes;
  const isChecked =
    reference !== undefined &&
    mayBeUninitialised(reference) &&
    (binding.scope !== module || lowering.unit.callGraph.mayRunAtLoad(reference.scope));
  // In compiled code, `$u` is the value of a variable that has not been initialised yet.
  const guard = isChecked ? `${text} === $u && $.throwUninitialised(${quote(node.name)}), ` : "";
  return { guard, text, cell: cellOf(binding, lowering) };
}

function cellOf(binding: Binding, lowering: Lowering): CellArguments {
  return isInFrame(binding) ? variableCell(binding, lowering) : undefined;
}

/** Returns an expression that reads the lvalue. */
export function readLvalue({ guard, text, cell }: Lvalue): string {
  const before = guard + readHookPrefix(cell);
  return before === "" ? text : `(${before}${text})`;
}

function globalExpression(name: string): string {
  if (name === CHOSEN_EDIT_IDENTIFIER) return "$.machine.chosenEdit";
  if (PRIVATE_GLOBALS.includes(name))
    return name === "console" ? "$.api.console()" : "$.globalThis";
  // Analysis has refused every other undeclared name, except as the operand of `typeof`.
  return isGlobal(name) || name === "arguments" ? name : "undefined";
}

export function lowerIdentifier(node: t.Identifier, lowering: Lowering): string {
  return readLvalue(checkedVariable(node, lowering));
}

export function variableLvalue(node: t.Identifier, lowering: Lowering): Lvalue {
  const { guard, text, cell } = checkedVariable(node, lowering);
  const kind = lowering.scopes.bindingOf(node)?.kind ?? "const";
  const isReadOnly = kind === "const" || kind === "import" || kind === "own-name";
  return {
    guard,
    text: isReadOnly ? `$.constant(${quote(node.name)}, ${text}).value` : text,
    cell,
  };
}

/** Emits the initialisation of a declared name. */
export function initialise(node: t.Node, value: string, lowering: Lowering): void {
  const binding = lowering.scopes.declarations.get(node);
  if (binding === undefined) throw new Error(`A ${node.type} declares nothing`);
  const assignment = `${expressionFor(binding, lowering)} = ${value}`;
  lowering.code.emit(`${recordWrite(cellOf(binding, lowering), assignment, lowering)};`);
}

/**
 * Emits the code that resets a scope's variables, which runs each time that the scope is entered.
 */
export function enterScope(scope: Scope, lowering: Lowering): void {
  for (const binding of scope.bindings.values()) {
    if (!isInFrame(binding)) continue;
    const isChecked = binding.references.some(mayBeUninitialised);
    const initialValue = isChecked ? "$u" : "undefined";
    const name = storageNameOf(binding);
    if (isBoxed(binding, lowering)) lowering.code.emit(`${name} = { value: ${initialValue} };`);
    else if (isChecked || scope.isInLoop) lowering.code.emit(`${name} = ${initialValue};`);
  }
}

/** Emits the code that gives each boxed variable a new box, for the next iteration of a `for`. */
export function copyBoxes(scope: Scope, lowering: Lowering): void {
  for (const binding of scope.bindings.values()) {
    const name = storageNameOf(binding);
    if (isBoxed(binding, lowering)) lowering.code.emit(`${name} = { value: ${name}.value };`);
  }
}

/**
 * Returns which of `this` and `arguments` the code mentions. A closure can capture them, although
 * they are not variables.
 */
export function implicitNamesIn(code: string): string[] {
  return [
    ...(/\b(?:this|super)\b/.test(code) ? ["this"] : []),
    ...(/\barguments\b/.test(code) ? ["arguments"] : []),
  ];
}

/**
 * Wraps an expression that creates the closures of `procedures`. The wrapper binds them to the
 * current iteration's boxes, and tells the runtime which values they capture.
 */
export function closeOver(expression: string, procedures: Procedure[], lowering: Lowering): string {
  const free = [...new Set(procedures.flatMap(({ freeVariables }) => [...freeVariables]))].filter(
    isInFrame,
  );
  const boxes = free
    .filter((binding) => isBoxed(binding, lowering))
    .filter((binding) => binding.scope.procedure === lowering.procedure)
    .map(storageNameOf)
    .join(", ");
  const { isKernel, isPreemptible } = lowering.unit;
  const isStateInspected = isKernel || isPreemptible;
  const capturedValues = free
    .filter((binding) => isStateInspected && binding.scope !== lowering.scopes.module)
    .map((binding) => expressionFor(binding, lowering));
  // Inside a function, even a closure that names no variable may capture `this` or `arguments`.
  const isInsideFunction = isStateInspected && procedures.length > 0 && !!lowering.procedure.parent;
  const implicit = isInsideFunction ? implicitNamesIn(expression) : [];
  if (isPreemptible) capturedValues.push(...implicit);
  const closure =
    isKernel && implicit.length > 0 ? `$.noteOpaqueClosure(${expression})` : expression;
  const mayCapture = capturedValues.length > 0 || isInsideFunction;
  const registered = mayCapture
    ? `$.registerHiddenValues(${closure}, () => [${capturedValues.join(", ")}])`
    : expression;
  return boxes === "" ? registered : `((${boxes}) => ${registered})(${boxes})`;
}
