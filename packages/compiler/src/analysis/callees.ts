/**
 * Finds what a name or a callee refers to, as far as the bindings can tell without running the
 * code.
 */
import type * as t from "@babel/types";
import type { CallTraits } from "#umix";
import { exportsOf } from "../runtime/api.ts";
import { staticKeyName, isFunctionValue, isMember, withoutTypes } from "../syntax-tree.ts";
import type { Scopes } from "./scope.ts";

/**
 * Returns the name of the Umix export that an expression refers to, even through
 * `import { a as b }` or `import * as`.
 */
export function apiNameOf(expression: t.Node, scopes: Scopes): string | undefined {
  const node = withoutTypes(expression);
  if (!isMember(node)) return scopes.bindingOf(node)?.imported?.name ?? undefined;
  const imported = scopes.bindingOf(withoutTypes(node.object))?.imported;
  const key = staticKeyName(node.property, node.computed);
  if (imported?.name !== null || key === undefined) return undefined;
  return exportsOf(scopes.role.kind, imported.module).includes(key) ? key : undefined;
}

/**
 * Returns the CallTraits of the Umix call that an expression refers to, such as whether it may
 * switch processes. For any other expression they are empty.
 */
export function callTraitsOf(expression: t.Node, scopes: Scopes): CallTraits {
  return scopes.role.traitsOf(apiNameOf(expression, scopes));
}

/**
 * Returns a path such as "Math.abs" if the expression is a global or a chain of property accesses
 * on a global. Returns undefined if a property's name is not known at compile time.
 */
export function globalPathOf(expression: t.Node, scopes: Scopes): string | undefined {
  const node = withoutTypes(expression);
  if (node.type === "Identifier") return scopes.bindingOf(node) ? undefined : node.name;
  if (!isMember(node)) return undefined;
  const key = staticKeyName(node.property, node.computed);
  const owner = key === undefined ? undefined : globalPathOf(node.object, scopes);
  return owner === undefined ? undefined : `${owner}.${key}`;
}

/**
 * If the expression is a name with an initialiser, returns the initialiser. Otherwise returns the
 * expression.
 */
function initialiserOrSelf(expression: t.Node, scopes: Scopes): t.Node {
  const node = withoutTypes(expression);
  return withoutTypes(scopes.bindingOf(node)?.initialiser ?? node);
}

/**
 * Returns the members of the nearest enclosing object literal or class, which `this` is assumed to
 * refer to.
 */
function membersAround(node: t.Node, scopes: Scopes): t.Node[] {
  for (let at: t.Node | undefined = node; at; at = scopes.parents.get(at)) {
    if (at.type === "ObjectExpression") return at.properties;
    if (at.type === "ClassDeclaration" || at.type === "ClassExpression") return at.body.body;
  }
  return [];
}

/**
 * Returns the members of `owner`, if it is `this`, an object literal, a class, or a `new` of a
 * class.
 */
function membersOf(owner: t.Node, scopes: Scopes): t.Node[] {
  if (owner.type === "ThisExpression") return membersAround(owner, scopes);
  if (owner.type === "ObjectExpression") return owner.properties;
  const isInstance = owner.type === "NewExpression";
  const classNode = isInstance ? initialiserOrSelf(owner.callee, scopes) : owner;
  if (classNode.type !== "ClassDeclaration" && classNode.type !== "ClassExpression") return [];
  return classNode.body.body.filter(
    (member) => ("static" in member && member.static) !== isInstance,
  );
}

/**
 * Returns the function or method of this file that an expression refers to, if that can be
 * determined.
 */
export function functionOf(expression: t.Node, scopes: Scopes): t.Function | undefined {
  let node = initialiserOrSelf(expression, scopes);
  if (isMember(node)) {
    const key = staticKeyName(node.property, node.computed);
    const member = membersOf(initialiserOrSelf(node.object, scopes), scopes).findLast(
      (one) => "key" in one && staticKeyName(one.key, "computed" in one && one.computed) === key,
    );
    if (key === undefined || member === undefined) return undefined;
    if (member.type === "ObjectMethod" || member.type === "ClassMethod") return member;
    if (member.type !== "ObjectProperty" && member.type !== "ClassProperty") return undefined;
    node = initialiserOrSelf(member.value ?? member, scopes);
  }
  return node.type === "FunctionDeclaration" || isFunctionValue(node) ? node : undefined;
}
