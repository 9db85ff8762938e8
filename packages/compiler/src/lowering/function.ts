/**
 * A function stays a JavaScript function, so that built-ins can call it and `this`, `super` and
 * `arguments` need no help. Its body becomes
 *
 *     var locals, temporaries;
 *     return $.enter(($f, $pc, $v) => { for (;;) switch ($pc) { case 0: … } }, info);
 *
 * A function that can never be left half-way is plain. It keeps its locals to itself, and runs once
 * from top to bottom:
 *
 *     let $f = $.enterPlain(info), $v, locals, temporaries;
 *     … return $.leavePlain($f, result);
 */
import type * as t from "@babel/types";
import type { Binding, Scope } from "../analysis/scope.ts";
import { positionOf } from "../compile-error.ts";
import { INSPECT, LARGE_BODY_NAME } from "../runtime/compiled-module.ts";
import type { FunctionInfo, VariableInfo } from "../runtime/compiled-module.ts";
import { endOf, fixedKey, isFunction, parametersOf } from "../syntax-tree.ts";
import { lowerStatements } from "./block.ts";
import { asBlocks } from "./blocks.ts";
import { lowerExpression } from "./expression.ts";
import { liveStateOf } from "./live-state.ts";
import { Lowering, quote, unreserved } from "./lowering.ts";
import { assignPattern } from "./pattern.ts";
import { frameNameOf, keyOf, recordEdge, recordStatement } from "./recording.ts";
import { closeOver, isBoxed, isInFrame, storageOf } from "./variables.ts";

/** This is about 300 lines of source. V8 optimises so much in a small part of a second. */
const MOST_OPTIMISED_CHARACTERS = 40_000;

/** A function that is not a method, as a value. */
export function lowerFunctionValue(
  node: t.FunctionDeclaration | t.FunctionExpression | t.ArrowFunctionExpression,
  outer: Lowering,
  name: string = "",
): string {
  const lowering = loweringFor(node, outer);
  const isArrow = node.type === "ArrowFunctionExpression";
  if (isArrow) lowering.afterSuper = outer.afterSuper;
  const parameters = lowerParameters(node, lowering);
  lowerBody(node, lowering);
  const ownName = isArrow ? undefined : node.id?.name;
  const shownName = ownName ?? (name || "(anonymous)");
  const body = assemble(node, lowering, isArrow ? "arrow" : "function", shownName);

  const text = isArrow
    ? `(${parameters}) => { ${body} }`
    : `function ${unreserved(ownName ?? "")}(${parameters}) { ${body} }`;
  return closeOver(ownName ? `(${text})` : named(text, name), [lowering.procedure], outer);
}

/** Gives an anonymous function or class its name, which would otherwise be a temporary's. */
export function named(definition: string, name: string): string {
  return name === ""
    ? `(0, ${definition})`
    : `({ [${quote(name)}]: ${definition} })[${quote(name)}]`;
}

export function lowerMethod(
  node: t.ObjectMethod | t.ClassMethod | t.ClassPrivateMethod,
  key: string,
  outer: Lowering,
): string {
  const lowering = loweringFor(node, outer);
  const parameters = lowerParameters(node, lowering);
  lowerBody(node, lowering);
  const prefix = node.kind === "method" ? "" : `${node.kind} `;
  const name = node.key.type === "PrivateName" ? key : fixedKey(node.key, node.computed === true);
  const body = assemble(node, lowering, "method", name ?? "(method)");
  return `${prefix}${key}(${parameters}) { ${body} }`;
}

export function loweringFor(node: t.Function, outer: Lowering): Lowering {
  const lowering = new Lowering(outer.unit, outer.scopes.scopeOf(node).procedure);
  // The first entry of a call is at the function's head, where the parameters get their values.
  recordEdge(lowering);
  return lowering;
}

/** Gives the list for the JavaScript function, and emits the defaults and patterns. */
export function lowerParameters(node: t.Function, lowering: Lowering): string {
  const list = parametersOf(node).map((parameter, index) => {
    const name = `$a${index}`;
    const isRest = parameter.type === "RestElement";
    assignPattern(isRest ? parameter.argument : parameter, name, lowering);
    const inner = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
    // The default only keeps the function's `length` right.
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
    lowering.reachEndOf(body);
    recordEdge(lowering);
  } else {
    lowering.reach(body);
    recordStatement(lowering);
    lowering.code.return(lowerExpression(body, lowering));
  }
}

/** A `var` with a parameter's name starts with its value, and is another variable. */
function copyRedeclaredParameters(body: Scope, { code }: Lowering): void {
  for (const binding of body.bindings.values()) {
    const parameter = binding.kind === "var" && body.parent?.bindings.get(binding.name);
    if (parameter) code.emit(`${storageOf(binding)} = ${storageOf(parameter)};`);
  }
}

type Kind = "arrow" | "function" | "method" | "derived constructor";

/** Wraps what has been emitted, and adds the function to the module's table. */
export function assemble(node: t.Node, lowering: Lowering, kind: Kind, name: string): string {
  const { code, procedure, unit } = lowering;
  const bindings = procedure.scopes
    .flatMap((scope) => [...scope.bindings.values()])
    .filter(isInFrame);
  const frameNames = unit.isRecorded ? [frameNameOf(procedure)] : [];
  const parts: Parts = {
    info: {
      name,
      site: lowering.site(node),
      characters: code.characters,
      handlers: code.handlers,
      variables: [],
    },
    bindings,
    names: [...bindings.map(storageOf), ...code.temporaries, ...frameNames],
    start: frameNames.map((frameName) => `${frameName} = $f;`).join(""),
  };
  if (!canBePlain(node, bindings, lowering)) return asStateMachine(node, kind, parts, lowering);
  unit.plainFunctions.add(node);
  const plain = asPlain(parts, lowering);
  if (!unit.isRecorded) return plain;
  // A recording reads the locals, but the long way to its window need not pay for that.
  return `if (!$r.isOn) { ${plain} } ${asStateMachine(node, kind, parts, lowering)}`;
}

/** What both forms of a function are made from. */
interface Parts {
  info: FunctionInfo;
  bindings: Binding[];
  /** All that it must declare. */
  names: string[];
  /** Its first statement. */
  start: string;
}

const isLarge = ({ code }: Lowering): boolean => code.characters > MOST_OPTIMISED_CHARACTERS;

/**
 * A frame is left half-way at a switch, and when deep calls move to an empty native stack. A handler
 * needs the state machine too.
 */
function canBePlain(node: t.Node, bindings: Binding[], lowering: Lowering): boolean {
  const { unit, scopes, code, procedure, isConstructor } = lowering;
  if (scopes.role.canSwitch || isConstructor || isLarge(lowering)) return false;
  if (!isFunction(node) || code.handlers.length > 0 || !unit.calls.isShallow(node)) return false;
  if (!unit.isRecorded) return true;
  // Both forms are written, so nesting would multiply the text. A closure could outlive the call.
  const isOutermost = procedure.parent === scopes.module.procedure;
  return isOutermost && !bindings.some((binding) => scopes.captured.has(binding));
}

function asPlain({ info, names, start }: Parts, { code, unit }: Lowering): string {
  const index = unit.functions.push(info) - 1;
  const variables = [`$f = $.enterPlain($i[${index}])`, "$v", ...new Set(names)];
  const body = asBlocks([...code.pieces, { kind: "return", value: "undefined" }]);
  return `let ${variables.join(", ")}; ${start}${body}`;
}

function asStateMachine(node: t.Node, kind: Kind, parts: Parts, lowering: Lowering): string {
  const { code, unit } = lowering;
  const { bindings, names, start } = parts;
  const shown = unit.isKernel || unit.isPreempted || unit.isRecorded ? bindings : [];
  const parameterCount = "params" in node ? parametersOf(node as t.Function).length : 0;
  const state = unit.isPreempted ? liveStateOf(lowering, bindings, parameterCount) : null;
  const info = {
    ...parts.info,
    variables: shown.map(describe),
    ...(state?.liveAt && { liveAt: state.liveAt }),
  };
  const index = unit.functions.push(info) - 1;

  const values = shown.map((item) => storageOf(item) + (isBoxed(item, lowering) ? "?.value" : ""));
  const machine = `($f, $pc, $v) => { for (;;) switch ($pc) {
case ${INSPECT}: return [${values.join(", ")}];${state?.code ?? ""}
case 0: ${start}${code.toString()}
return${lowering.isConstructor ? " this" : ""}; } }`;
  // V8's compilers do not see the name that `named` gives, since its key is computed.
  const body = isLarge(lowering)
    ? `({ ${LARGE_BODY_NAME}: ${machine} }).${LARGE_BODY_NAME}`
    : machine;
  const enter = kind === "derived constructor" ? "enterDerived" : "enter";
  const instance = kind === "function" ? ", new.target && this" : "";
  const declarations = names.length > 0 ? `var ${names.join(", ")};` : "";
  return `${declarations} return $.${enter}(${body}, $i[${index}]${instance});`;
}

function describe(binding: Binding): VariableInfo {
  const { name, declaration, readyAt, scope } = binding;
  const { line } = positionOf(declaration);
  return { name, key: keyOf(binding), line, from: readyAt, to: endOf(scope.node) };
}
