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

/** Undefined unless it is a literal or a constant that holds one, perhaps negated. */
function truthOf(expression: t.Node, scopes: Scopes): boolean | undefined {
  const node = withoutTypes(expression);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truth = truthOf(node.argument, scopes);
    return truth === undefined ? undefined : !truth;
  }
  const binding = scopes.bindingOf(node);
  const value = withoutTypes((binding?.kind === "const" && binding.initialiser) || node);
  const isLiteral = value.type === "BooleanLiteral" || value.type === "NumericLiteral";
  return isLiteral ? Boolean(value.value) : undefined;
}
