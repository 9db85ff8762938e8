/**
 * Lowers enums and namespaces, the two TypeScript declarations that exist at run time.
 *
 *     enum E { A }    E = E ?? {}; E["A"] = 0; E[0] = "A";
 */
import type * as t from "@babel/types";
import { childrenOf, requireStaticKeyName, statementsOf } from "../syntax-tree.ts";
import { lowerStatements } from "./block.ts";
import { lowerToTemporary } from "./expression.ts";
import { quote, type Lowering } from "./lowering.ts";
import { enterScope, initialise, lowerIdentifier } from "./variables.ts";

/**
 * Returns whether tsc would inline the enum's values. Code may use such an enum before its
 * declaration, so `enterBlockAndHoist` defines the enum at the top of its block.
 */
export function isInlinedEnum(node: t.TSEnumDeclaration): boolean {
  const isConstant = (part: t.Node): boolean =>
    part.type !== "Identifier" && childrenOf(part).every(isConstant);
  const values = node.members.flatMap(({ initializer }) => initializer ?? []);
  return node.const === true && values.every(isConstant);
}

/**
 * Returns a temporary that holds the object of an enum or namespace. Several declarations of one
 * name share that object.
 */
function mergedObject(name: t.Identifier, lowering: Lowering): string {
  const object = lowering.code.storeInTemporary(`${lowerIdentifier(name, lowering)} ?? {}`);
  initialise(name, object, lowering);
  return object;
}

export function lowerEnum(node: t.TSEnumDeclaration, lowering: Lowering): void {
  const { code } = lowering;
  const object = mergedObject(node.id, lowering);
  enterScope(lowering.scopes.scopeOf(node), lowering);
  let nextValue = "0";
  for (const { id, initializer } of node.members) {
    const key = quote(requireStaticKeyName(id));
    const value = initializer
      ? lowerToTemporary(initializer, lowering)
      : code.storeInTemporary(nextValue);
    initialise(id, value, lowering);
    code.emit(`${object}[${key}] = ${value};`);
    code.emit(`if (typeof ${value} !== "string") ${object}[${value}] = ${key};`);
    nextValue = `${value} + 1`;
  }
}

export function lowerNamespace(node: t.TSModuleDeclaration, lowering: Lowering): void {
  if (node.id.type === "Identifier") mergedObject(node.id, lowering);
  lowerStatements(node, statementsOf(node), lowering);
}
