/**
 * Adds the definitions of functions, methods, classes and variables to the control-flow graph. Each
 * is identified by a key. A definition is reachable only once reachable code refers to its key, by
 * calling or using it.
 */
import type { Key } from "#analysis";
import type * as t from "@babel/types";
import { lastCharacterRangeOf } from "../../compile-error.ts";
import { childrenOf, staticKeyName, isFunction, isFunctionValue } from "../../syntax-tree.ts";
import { withoutTypes } from "../../syntax-tree.ts";
import { FlowBuilder } from "./builder.ts";
import { visit, visitWrite } from "./expressions.ts";

/** Code that may call a method of any name, such as `object[key]()`, refers to this key. */
export const ANY_MEMBER: Key = "any member";

export const memberKey = (name: string): Key => `.${name}`;

/** JavaScript calls the methods with these names implicitly. */
const IMPLICITLY_CALLED = ["constructor", "toString", "valueOf", "toJSON", "next", "return"];

/**
 * Returns the name of a method, or of a property that holds a function. Returns undefined for any
 * other node, and for a method that JavaScript may call implicitly.
 */
export function methodNameOf(node: t.Node): string | undefined {
  if (!("key" in node) || ("kind" in node && node.kind !== "method")) return undefined;
  const value = "value" in node && node.value ? withoutTypes(node.value) : node;
  const name = staticKeyName(node.key, "computed" in node && node.computed);
  return isFunction(value) && !IMPLICITLY_CALLED.includes(name ?? "") ? name : undefined;
}

/** Adds `node` to the graph if it is a definition. Returns whether it was one. */
export function visitDefinition(node: t.Node, flow: FlowBuilder): boolean {
  const method = methodNameOf(node);
  const binding = "id" in node && node.id ? flow.file.scopes.declarations.get(node.id) : undefined;
  if (method !== undefined) {
    defer([memberKey(method), ANY_MEMBER], node, flow, (inner) => buildDefinition(node, inner));
  } else if (binding && !binding.namespace && hasNoSideEffects(node) && isDeferrable(node, flow)) {
    defer([binding], node, flow, (inner) => buildDefinition(node, inner));
  } else if (isFunction(node) || /^(VariableDeclarator|Class\w*Property)$/.test(node.type)) {
    buildDefinition(node, flow);
  } else {
    return false;
  }
  return true;
}

/**
 * Builds a definition as a separate graph, which is reachable only once reachable code refers to
 * one of `keys`.
 */
function defer(
  keys: Key[],
  node: t.Node,
  flow: FlowBuilder,
  build: (inner: FlowBuilder) => void,
): void {
  // This graph is not that of a function, so it has no name.
  const inner = new FlowBuilder(flow.file, node, "");
  for (const key of keys) inner.makeReachableThrough(key);
  flow.file.starts.set(node, inner.current);
  build(inner);
}

/** Adds the code that runs when a function, a variable, a field or a class is defined. */
function buildDefinition(node: t.Node, flow: FlowBuilder): void {
  if (isFunction(node)) {
    if ("computed" in node && node.computed) visit(node.key, flow);
    return defineFunction(node, flow);
  }
  if (node.type === "VariableDeclarator") {
    visit(node.init, flow);
    return node.init ? visitWrite(node.id, flow) : visit(node.id, flow);
  }
  const parts = childrenOf(node).filter(
    (part) => !("key" in node) || ("computed" in node && node.computed) || part !== node.key,
  );
  // A field is initialised only when an instance is created, which may never happen.
  flow.optionalBranch(() => parts.forEach((part) => visit(part, flow)));
}

function defineFunction(node: t.Function, outer: FlowBuilder): void {
  const { file } = outer;
  const owner = isFunctionValue(node) ? (file.scopes.parents.get(node) ?? node) : node;
  const id = "key" in owner ? owner.key : "id" in owner ? owner.id : null;
  const declared = node.returnType?.type === "TSTypeAnnotation" && node.returnType.typeAnnotation;
  const mustReturnValue =
    file.entryPointsWithResult.includes(node) || (declared && declared.type === "TSNumberKeyword");
  const flow = new FlowBuilder(
    file,
    node,
    (id && staticKeyName(id, false)) ?? "The function",
    mustReturnValue,
  );
  flow.makeReachableThrough(node);
  outer.addReference(node);
  for (const part of [...node.params, node.body]) visit(part, flow);
  flow.addAction(lastCharacterRangeOf(node), {
    kind: "return",
    hasValue: node.body.type !== "BlockStatement",
  });
}

/**
 * Returns whether a definition can be built apart from the code around it. A local variable cannot,
 * unless it holds a function, because its initialiser may read other locals.
 */
function isDeferrable(node: t.Node, { file: { scopes } }: FlowBuilder): boolean {
  if (node.type !== "VariableDeclarator") return /^(Function|Class)Declaration$/.test(node.type);
  const isInModule = scopes.declarations.get(node.id)?.scope === scopes.module;
  return isInModule || isFunctionValue(withoutTypes(node.init ?? node));
}

/** Returns whether evaluating the node is sure to call nothing and change nothing. */
function hasNoSideEffects(node: t.Node): boolean {
  if (isFunction(node) || (node.type === "ClassProperty" && !node.static)) return true;
  const mayHaveSideEffect = /Call|New|Assignment|Update|Tagged|StaticBlock|Spread/.test(node.type);
  return !mayHaveSideEffect && childrenOf(node).every(hasNoSideEffects);
}
