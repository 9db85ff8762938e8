/** Small functions on Babel's syntax tree that do not depend on scopes or on lowering. */
import type * as t from "@babel/types";

const TYPE_FIELDS = new Set([
  "typeAnnotation",
  "returnType",
  "typeParameters",
  "typeArguments",
  "superTypeParameters",
  "implements",
]);

/** Returns a node's children in source order, leaving out type annotations. */
export function childrenOf(node: t.Node): t.Node[] {
  const children: t.Node[] = [];
  for (const [field, value] of Object.entries(node)) {
    if (TYPE_FIELDS.has(field)) continue;
    for (const child of (Array.isArray(value) ? value : [value]) as (Partial<t.Node> | null)[]) {
      if (typeof child?.type === "string") children.push(child as t.Node);
    }
  }
  return children;
}

/** Returns whether a declaration or class member disappears when the types are erased. */
export function isTypeOnly(node: t.Node): boolean {
  switch (node.type) {
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
    case "TSDeclareFunction":
    case "TSDeclareMethod":
    case "TSIndexSignature":
    case "TSNamespaceExportDeclaration":
      return true;
    case "ClassProperty":
      return node.declare === true || node.abstract === true;
    default:
      return "declare" in node && node.declare === true;
  }
}

export function isTypeWrapper(node: t.Node): node is t.Node & { expression: t.Expression } {
  return (
    node.type === "TSAsExpression" ||
    node.type === "TSSatisfiesExpression" ||
    node.type === "TSNonNullExpression" ||
    node.type === "TSTypeAssertion" ||
    node.type === "TSInstantiationExpression"
  );
}

/** Removes type wrappers, so that `x as T` and `x!` both become `x`. */
export function withoutTypes(node: t.Node): t.Node {
  return isTypeWrapper(node) ? withoutTypes(node.expression) : node;
}

export function isMember(node: t.Node): node is t.MemberExpression | t.OptionalMemberExpression {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

export function isCall(node: t.Node): node is t.CallExpression | t.OptionalCallExpression {
  return node.type === "CallExpression" || node.type === "OptionalCallExpression";
}

export function isFunctionValue(
  node: t.Node,
): node is t.FunctionExpression | t.ArrowFunctionExpression {
  return node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression";
}

export function isFunction(node: t.Node): node is t.Function {
  return "params" in node && "body" in node;
}

/** Returns the name in `a.name`, `a["name"]` or `{ name: … }`, if it is known at compile time. */
export function staticKeyName(
  key: t.Node,
  computed: boolean | null | undefined,
): string | undefined {
  if (key.type === "StringLiteral" || key.type === "NumericLiteral") return String(key.value);
  if (key.type === "BigIntLiteral") return String(BigInt(key.value));
  return key.type === "Identifier" && computed !== true ? key.name : undefined;
}

/** Returns the name of a key that is not computed and not private. */
export function requireStaticKeyName(key: t.Node): string {
  const name = staticKeyName(key, false);
  if (name === undefined) throw new Error(`A ${key.type} is not a plain key`);
  return name;
}

/** Returns a function's parameters without TypeScript's `this` parameter, which is only a type. */
export function parametersOf(node: t.Function): t.Node[] {
  return node.params.filter((param) => param.type !== "Identifier" || param.name !== "this");
}

/**
 * Returns a namespace's statements. In `namespace A.B {}`, the only statement of A is the namespace
 * B.
 */
export function statementsOf({ body }: t.TSModuleDeclaration): t.Node[] {
  if (!body) return [];
  return body.type === "TSModuleBlock" ? body.body : [body];
}

export function startOf(node: t.Node): number {
  if (typeof node.start !== "number") throw new Error(`A ${node.type} has no start offset`);
  return node.start;
}

export function endOf(node: t.Node): number {
  if (typeof node.end !== "number") throw new Error(`A ${node.type} has no end offset`);
  return node.end;
}
