/**
 * Finds the values that are known at compile time, from literals and from variables that never
 * change.
 */
import type * as t from "@babel/types";
import { staticKeyName, isCall, isMember, isTypeWrapper, withoutTypes } from "../syntax-tree.ts";
import type { Binding, Scopes } from "./scope.ts";

type Constant = boolean | number | string | null;

/** The maximum number of aliases to follow, as in `const a = b`. */
const MAX_ALIAS_DEPTH = 12;

export const COMPARISONS: Partial<Record<string, (left: number, right: number) => boolean>> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "===": (left, right) => left === right,
  "!==": (left, right) => left !== right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
};

export const isEqualityOrInequality = ({ operator }: t.BinaryExpression): boolean =>
  /^[=!]=/.test(operator);

/**
 * Returns the nearest ancestor of `node` that is not a type wrapper such as `as`. `operand` is the
 * child of that ancestor which is or contains `node`.
 */
export function parentIgnoringTypes(
  node: t.Node,
  scopes: Scopes,
): { parent: t.Node | undefined; operand: t.Node } {
  const parent = scopes.parents.get(node);
  return parent && isTypeWrapper(parent)
    ? parentIgnoringTypes(parent, scopes)
    : { parent, operand: node };
}

/** Returns whether a name or a member expression is being assigned to, updated or deleted. */
export function isAssignmentTarget(node: t.Node, scopes: Scopes): boolean {
  const { parent, operand } = parentIgnoringTypes(node, scopes);
  if (parent === undefined) return false;
  if (/^(Assignment|ForIn|ForOf)/.test(parent.type))
    return "left" in parent && parent.left === operand;
  if (parent.type === "ObjectProperty") return scopes.parents.get(parent)?.type === "ObjectPattern";
  if (parent.type === "UnaryExpression") return parent.operator === "delete";
  return ["UpdateExpression", "ArrayPattern", "RestElement"].includes(parent.type);
}

export class Constants {
  readonly #scopes: Scopes;
  readonly #isNeverReassigned = new Map<Binding, boolean>();
  readonly #hasOnlyPropertyReads = new Map<Binding, boolean>();
  readonly #values = new Map<t.Node, Constant | undefined>();

  constructor(scopes: Scopes) {
    this.#scopes = scopes;
  }

  /**
   * Follows names that never change, and returns the expression that they stand for. Any other
   * expression is returned as it is.
   */
  resolveAlias(expression: t.Node, depth: number = 0): t.Node {
    const node = withoutTypes(expression);
    if (depth === MAX_ALIAS_DEPTH) return node;
    const value = isMember(node)
      ? this.#constantPropertyOf(node)
      : this.#constantInitialiserOf(node);
    return value ? this.resolveAlias(value, depth + 1) : node;
  }

  valueOf(expression: t.Node, depth: number = 0): Constant | undefined {
    const node = this.resolveAlias(expression);
    if (!this.#values.has(node) && depth < MAX_ALIAS_DEPTH) {
      this.#values.set(node, this.#evaluate(node, depth + 1));
    }
    return this.#values.get(node);
  }

  /** Evaluates a comparison. Returns undefined unless both sides are constants of the same type. */
  compare(operator: string, left: t.Node, right: t.Node, depth: number = 0): boolean | undefined {
    const a = this.valueOf(left, depth);
    const b = this.valueOf(right, depth);
    if (a === undefined || typeof a !== typeof b) return undefined;
    return COMPARISONS[operator]?.(a as number, b as number);
  }

  #evaluate(node: t.Node, depth: number): Constant | undefined {
    switch (node.type) {
      case "BooleanLiteral":
      case "NumericLiteral":
      case "StringLiteral":
        return node.value;
      case "NullLiteral":
        return null;
      case "UnaryExpression": {
        const value = this.valueOf(node.argument, depth);
        if (node.operator === "-" && typeof value === "number") return -value;
        return node.operator === "!" && value !== undefined ? !value : undefined;
      }
      case "BinaryExpression":
        return this.compare(node.operator, node.left, node.right, depth);
      case "LogicalExpression": {
        const left = this.valueOf(node.left, depth);
        if (left === undefined || node.operator === "??") return undefined;
        return Boolean(left) === (node.operator === "||") ? left : this.valueOf(node.right, depth);
      }
      case "MemberExpression":
        return this.#enumValueOf(node, depth);
      default:
        return undefined;
    }
  }

  #constantInitialiserOf(name: t.Node): t.Node | undefined {
    const binding = this.#scopes.bindingOf(name);
    if (binding?.initialiser === undefined || binding.namespace) return undefined;
    if (!this.#isNeverReassigned.has(binding)) {
      // A `var` can be declared a second time with another value, and is then not constant.
      const owner = this.#scopes.parents.get(binding.initialiser);
      const isFirst = owner?.type !== "VariableDeclarator" || owner.id === binding.declaration;
      const isReassigned = binding.references.some(({ node }) =>
        isAssignmentTarget(node, this.#scopes),
      );
      this.#isNeverReassigned.set(binding, isFirst && !isReassigned);
    }
    return this.#isNeverReassigned.get(binding) ? binding.initialiser : undefined;
  }

  /**
   * Returns the value of a member such as `settings.debug`, if `settings` is an object literal
   * whose properties are only ever read.
   */
  #constantPropertyOf(member: t.MemberExpression | t.OptionalMemberExpression): t.Node | undefined {
    const name = withoutTypes(member.object);
    const binding = this.#scopes.bindingOf(name);
    const object = withoutTypes(this.#constantInitialiserOf(name) ?? name);
    const key = staticKeyName(member.property, member.computed);
    if (!binding || object.type !== "ObjectExpression" || key === undefined) return undefined;
    if (!this.#hasOnlyPropertyReads.has(binding)) {
      const isPlain = object.properties.every((one) => "value" in one && !one.computed);
      const isOnlyRead = binding.references.every(({ node }) => this.#readsProperty(node));
      this.#hasOnlyPropertyReads.set(binding, isPlain && isOnlyRead);
    }
    if (!this.#hasOnlyPropertyReads.get(binding)) return undefined;
    const property = object.properties.findLast(
      (one) => "key" in one && staticKeyName(one.key, false) === key,
    );
    return property?.type === "ObjectProperty" ? property.value : undefined;
  }

  #readsProperty(name: t.Node): boolean {
    const { parent: member } = parentIgnoringTypes(name, this.#scopes);
    if (!member || !isMember(member) || isAssignmentTarget(member, this.#scopes)) return false;
    const { parent, operand } = parentIgnoringTypes(member, this.#scopes);
    return !(parent && isCall(parent) && parent.callee === operand);
  }

  #enumValueOf(
    { object, property, computed }: t.MemberExpression,
    depth: number,
  ): Constant | undefined {
    const binding = this.#scopes.bindingOf(object);
    const declaration = binding?.initialiser;
    if (declaration?.type !== "TSEnumDeclaration") return undefined;
    const { members } = declaration;
    const at = members.findIndex(
      ({ id }) => staticKeyName(id, false) === staticKeyName(property, computed),
    );
    const initialiser = members[at]?.initializer;
    if (initialiser) return this.valueOf(initialiser, depth);
    return at < 0 || members.some((member) => member.initializer) ? undefined : at;
  }
}
