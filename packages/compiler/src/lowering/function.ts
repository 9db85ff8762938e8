/**
 * Lowers functions. A function stays a JavaScript function, so built-ins can call it, and `this`,
 * `super` and `arguments` work as usual. Its body becomes a state machine:
 *
 *     var locals, temporaries;
 *     return $.enter(($f, $pc, $v) => { for (;;) switch ($pc) { case 0: … } }, info);
 *
 * `$` is the runtime, `$f` is the frame, `$pc` is the label to resume at, and `$v` is the value to
 * resume with. A plain function is one that can never be suspended. It needs no state machine, and
 * runs once from top to bottom:
 *
 *     let $f = $.enterPlain(info), $v, locals, temporaries;
 *     … return $.leavePlain($f, result);
 */
import type * as t from "@babel/types";
import type { Binding, Scope } from "../analysis/scope.ts";
import { positionOf } from "../compile-error.ts";
import { INSPECT, LARGE_BODY_NAME } from "../runtime/compiled-module.ts";
import type { FunctionInfo, VariableInfo } from "../runtime/compiled-module.ts";
import { endOf, staticKeyName, isFunction, parametersOf } from "../syntax-tree.ts";
import { lowerStatements } from "./block.ts";
import { asBlocks } from "./plain-body.ts";
import { lowerExpression } from "./expression.ts";
import { liveStateOf } from "./live-state.ts";
import { Lowering, quote, escapeName } from "./lowering.ts";
import { assignPattern } from "./pattern.ts";
import { frameNameOf, keyOf, emitNewRecordingEntry, recordStatement } from "./recording.ts";
import { closeOver, isBoxed, isInFrame, storageNameOf } from "./variables.ts";

/**
 * V8 is told not to optimise a function with more compiled code than this, because that could take
 * seconds. The limit corresponds to about 300 lines of source.
 */
const MAX_CHARACTERS_TO_OPTIMISE = 40_000;

/** Lowers a function that is not a method, and returns an expression for it. */
export function lowerFunctionValue(
  node: t.FunctionDeclaration | t.FunctionExpression | t.ArrowFunctionExpression,
  outer: Lowering,
  name: string = "",
): string {
  const lowering = beginFunction(node, outer);
  const isArrow = node.type === "ArrowFunctionExpression";
  if (isArrow) lowering.afterSuper = outer.afterSuper;
  const parameters = lowerParameters(node, lowering);
  lowerBody(node, lowering);
  const ownName = isArrow ? undefined : node.id?.name;
  const shownName = ownName ?? (name || "(anonymous)");
  const body = assemble(node, lowering, isArrow ? "arrow" : "function", shownName);

  const text = isArrow
    ? `(${parameters}) => { ${body} }`
    : `function ${escapeName(ownName ?? "")}(${parameters}) { ${body} }`;
  return closeOver(
    ownName ? `(${text})` : withFunctionName(text, name),
    [lowering.procedure],
    outer,
  );
}

/**
 * Wraps an anonymous function or class so that its `name` property is right. Otherwise it would be
 * named after a temporary.
 */
export function withFunctionName(definition: string, name: string): string {
  return name === ""
    ? `(0, ${definition})`
    : `({ [${quote(name)}]: ${definition} })[${quote(name)}]`;
}

export function lowerMethod(
  node: t.ObjectMethod | t.ClassMethod | t.ClassPrivateMethod,
  key: string,
  outer: Lowering,
): string {
  const lowering = beginFunction(node, outer);
  const parameters = lowerParameters(node, lowering);
  lowerBody(node, lowering);
  const prefix = node.kind === "method" ? "" : `${node.kind} `;
  const name =
    node.key.type === "PrivateName" ? key : staticKeyName(node.key, node.computed === true);
  const body = assemble(node, lowering, "method", name ?? "(method)");
  return `${prefix}${key}(${parameters}) { ${body} }`;
}

/** Creates the Lowering for a function, and emits the recording hook for its signature line. */
export function beginFunction(node: t.Function, outer: Lowering): Lowering {
  const lowering = new Lowering(outer.unit, outer.scopes.scopeOf(node).procedure);
  // In a recording, a call's first step is on the function's signature line, and covers the
  // assignment of its parameters.
  emitNewRecordingEntry(lowering);
  return lowering;
}

/**
 * Emits the code for default values and patterns, and returns the parameter list of the JavaScript
 * function.
 */
export function lowerParameters(node: t.Function, lowering: Lowering): string {
  const list = parametersOf(node).map((parameter, index) => {
    const name = `$a${index}`;
    const isRest = parameter.type === "RestElement";
    assignPattern(isRest ? parameter.argument : parameter, name, lowering);
    const inner = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
    // The `= undefined` is there only so that the function's `length` is the same as in the source.
    return isRest
      ? `...${name}`
      : inner.type === "AssignmentPattern"
        ? `${name} = undefined`
        : name;
  });
  return list.join(", ");
}

export function lowerBody({ body }: t.Function, lowering: Lowering): void {
  if (body.type === "BlockStatement") {
    copyRedeclaredParameters(lowering.scopes.scopeOf(body), lowering);
    lowerStatements(body, body.body, lowering);
    lowering.emitEndPosition(body);
    emitNewRecordingEntry(lowering);
  } else {
    lowering.emitPosition(body);
    recordStatement(lowering);
    lowering.code.return(lowerExpression(body, lowering));
  }
}

/**
 * A `var` with the same name as a parameter is a separate variable, which starts with the
 * parameter's value.
 */
function copyRedeclaredParameters(body: Scope, { code }: Lowering): void {
  for (const binding of body.bindings.values()) {
    const parameter = binding.kind === "var" && body.parent?.bindings.get(binding.name);
    if (parameter) code.emit(`${storageNameOf(binding)} = ${storageNameOf(parameter)};`);
  }
}

type FunctionKind = "arrow" | "function" | "method" | "derived constructor";

/**
 * Wraps the emitted code as a function body, plain or as a state machine, and adds the function to
 * the module's table.
 */
export function assemble(
  node: t.Node,
  lowering: Lowering,
  kind: FunctionKind,
  name: string,
): string {
  const { code, procedure, unit } = lowering;
  const bindings = procedure.scopes
    .flatMap((scope) => [...scope.bindings.values()])
    .filter(isInFrame);
  const frameNames = unit.isRecorded ? [frameNameOf(procedure)] : [];
  const parts: FunctionParts = {
    info: {
      name,
      site: lowering.site(node),
      codeLength: code.codeLength,
      handlers: code.handlers,
      variables: [],
    },
    bindings,
    declaredNames: [...bindings.map(storageNameOf), ...code.temporaries, ...frameNames],
    prologue: frameNames.map((frameName) => `${frameName} = $f;`).join(""),
  };
  if (!canBePlain(node, bindings, lowering)) return asStateMachine(node, kind, parts, lowering);
  unit.plainFunctions.add(node);
  const plain = asPlain(parts, lowering);
  if (!unit.isRecorded) return plain;
  // Only a state machine's locals can be recorded, so both forms are emitted. The faster plain form
  // runs until the recorder (`$r`) is turned on.
  return `if (!$r.isOn) { ${plain} } ${asStateMachine(node, kind, parts, lowering)}`;
}

/** The parts that the plain form and the state machine have in common. */
interface FunctionParts {
  info: FunctionInfo;
  bindings: Binding[];
  /** The variables and temporaries that the function must declare. */
  declaredNames: string[];
  /** The code that runs first in the function. */
  prologue: string;
}

const isLarge = ({ code }: Lowering): boolean => code.codeLength > MAX_CHARACTERS_TO_OPTIMISE;

/**
 * Returns whether a function can be plain, which means compiled without a state machine. It cannot
 * be plain if it has a `try`, or if it may be suspended, which happens at a process switch and in
 * deep recursion. Constructors and large functions are never plain.
 */
function canBePlain(node: t.Node, bindings: Binding[], lowering: Lowering): boolean {
  const { unit, scopes, code, procedure, isConstructor } = lowering;
  if (scopes.role.canSwitch || isConstructor || isLarge(lowering)) return false;
  if (!isFunction(node) || code.handlers.length > 0 || !unit.callGraph.isShallow(node))
    return false;
  if (!unit.isRecorded) return true;
  // Code for recording has both forms of a plain function. So such a function must not be nested,
  // because each level would double the generated code. Nor may it have closures, which could still
  // use its locals after recording starts.
  const isOutermost = procedure.parent === scopes.module.procedure;
  return isOutermost && !bindings.some((binding) => scopes.captured.has(binding));
}

function asPlain(
  { info, declaredNames, prologue }: FunctionParts,
  { code, unit }: Lowering,
): string {
  const index = unit.functions.push(info) - 1;
  const variables = [`$f = $.enterPlain($i[${index}])`, "$v", ...new Set(declaredNames)];
  const body = asBlocks([...code.pieces, { kind: "return", value: "undefined" }]);
  return `let ${variables.join(", ")}; ${prologue}${body}`;
}

function asStateMachine(
  node: t.Node,
  kind: FunctionKind,
  parts: FunctionParts,
  lowering: Lowering,
): string {
  const { code, unit } = lowering;
  const { bindings, declaredNames, prologue } = parts;
  const inspectableBindings =
    unit.isKernel || unit.isPreemptible || unit.isRecorded ? bindings : [];
  const parameterCount = "params" in node ? parametersOf(node as t.Function).length : 0;
  const state = unit.isPreemptible ? liveStateOf(lowering, bindings, parameterCount) : null;
  const info = {
    ...parts.info,
    variables: inspectableBindings.map(variableInfoOf),
    ...(state?.liveAt && { liveAt: state.liveAt }),
  };
  const index = unit.functions.push(info) - 1;

  const values = inspectableBindings.map(
    (item) => storageNameOf(item) + (isBoxed(item, lowering) ? "?.value" : ""),
  );
  const machine = `($f, $pc, $v) => { for (;;) switch ($pc) {
case ${INSPECT}: return [${values.join(", ")}];${state?.code ?? ""}
case 0: ${prologue}${code.toString()}
return${lowering.isConstructor ? " this" : ""}; } }`;
  // A large body is named LARGE_BODY_NAME, so that V8 can be told not to optimise it.
  // `withFunctionName` cannot be used for that, because V8's optimiser does not see a name that
  // comes from a computed key.
  const body = isLarge(lowering)
    ? `({ ${LARGE_BODY_NAME}: ${machine} }).${LARGE_BODY_NAME}`
    : machine;
  const enter = kind === "derived constructor" ? "enterDerived" : "enter";
  const instance = kind === "function" ? ", new.target && this" : "";
  const declarations = declaredNames.length > 0 ? `var ${declaredNames.join(", ")};` : "";
  return `${declarations} return $.${enter}(${body}, $i[${index}]${instance});`;
}

function variableInfoOf(binding: Binding): VariableInfo {
  const { name, declaration, initialisedAtOffset, scope } = binding;
  const { line } = positionOf(declaration);
  return { name, key: keyOf(binding), line, from: initialisedAtOffset, to: endOf(scope.node) };
}
