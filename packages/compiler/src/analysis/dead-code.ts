import type * as t from "@babel/types";
import { withoutTypes } from "../syntax-tree.ts";
import type { Scopes } from "./scope.ts";

/** Whether `node` is behind a switch that is set to off, such as `if (DEBUG)` with a constant. */
export function isSwitchedOff(node: t.Node, scopes: Scopes): boolean {
  for (let inner = node, outer; (outer = scopes.parents.get(inner)); inner = outer) {
    if (outer.type === "IfStatement" || outer.type === "ConditionalExpression") {
      const isTaken = inner === outer.consequent;
      if (inner !== outer.test && truthOf(outer.test, scopes) === !isTaken) return true;
    } else if (outer.type === "LogicalExpression" && outer.operator !== "??") {
      const decides = outer.operator === "||";
      if (inner === outer.right && truthOf(outer.left, scopes) === decides) return true;
    }
  }
  return false;
}

const COMPARISONS: Partial<Record<string, (left: number, right: number) => boolean>> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "===": (left, right) => left === right,
  "!==": (left, right) => left !== right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
};

/** Undefined unless it is a constant, perhaps negated, or compares two that are numbers. */
function truthOf(expression: t.Node, scopes: Scopes): boolean | undefined {
  const node = withoutTypes(expression);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truth = truthOf(node.argument, scopes);
    return truth === undefined ? undefined : !truth;
  }
  if (node.type === "BinaryExpression") {
    const [left, right] = [constantOf(node.left, scopes), constantOf(node.right, scopes)];
    if (typeof left !== "number" || typeof right !== "number") return undefined;
    return COMPARISONS[node.operator]?.(left, right);
  }
  const value = constantOf(node, scopes);
  return value === undefined ? undefined : Boolean(value);
}

/** The value of a literal, or of a constant that holds one. */
function constantOf(expression: t.Node, scopes: Scopes): boolean | number | undefined {
  const node = withoutTypes(expression);
  const binding = scopes.bindingOf(node);
  const value = withoutTypes((binding?.kind === "const" && binding.initialiser) || node);
  return value.type === "BooleanLiteral" || value.type === "NumericLiteral"
    ? value.value
    : undefined;
}
