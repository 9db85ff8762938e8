/** What a name or a call stands for, as far as bindings tell. */
import type * as t from "@babel/types";
import { MODULE_EXPORTS } from "../runtime/exports.ts";
import { fixedKey, isMember, withoutTypes } from "../syntax-tree.ts";
import type { Scopes } from "./scope.ts";

/** The export of a Umix module that an expression names, through a rename or a namespace. */
export function apiNameOf(expression: t.Node, scopes: Scopes): string | undefined {
  const node = withoutTypes(expression);
  if (!isMember(node)) return scopes.bindingOf(node)?.imported?.name ?? undefined;
  const imported = scopes.bindingOf(withoutTypes(node.object))?.imported;
  const key = fixedKey(node.property, node.computed);
  if (imported?.name !== null || key === undefined) return undefined;
  return MODULE_EXPORTS[imported.module].includes(key) ? key : undefined;
}

/** `Math.abs` for an expression that is a global and fixed properties of it. */
export function globalPathOf(expression: t.Node, scopes: Scopes): string | undefined {
  const node = withoutTypes(expression);
  if (node.type === "Identifier") return scopes.bindingOf(node) ? undefined : node.name;
  if (!isMember(node)) return undefined;
  const key = fixedKey(node.property, node.computed);
  const owner = key === undefined ? undefined : globalPathOf(node.object, scopes);
  return owner === undefined ? undefined : `${owner}.${key}`;
}
