/**
 * Lowers destructuring to simple assignments, so that a default value or a computed key can make
 * calls that switch processes.
 *
 *     const { a = f() } = o;    $t0 = $.requireDestructurable(o)["a"];
 *                               if ($t0 !== undefined) goto 2; $t1 = CALL(f); goto 3;
 *                               case 2: $t1 = $t0;
 *                               case 3: a = $t1;
 */
import type * as t from "@babel/types";
import { requireStaticKeyName } from "../syntax-tree.ts";
import { lowerLvalue } from "./assignment.ts";
import { lowerExpression } from "./expression.ts";
import { withIteration } from "./iteration.ts";
import { quote, type Lowering } from "./lowering.ts";
import { lowerTernary } from "./operators.ts";
import { propertyCell, recordWrite } from "./recording.ts";
import { initialise, readLvalue } from "./variables.ts";

/**
 * Assigns `value` to a pattern, which may declare new variables or assign to existing ones. `value`
 * is evaluated once.
 */
export function assignPattern(pattern: t.Node, value: string, lowering: Lowering): void {
  if (lowering.scopes.declarations.has(pattern)) return initialise(pattern, value, lowering);
  const kept = lowering.code.storeInTemporary(value);
  assignElement(pattern, () => kept, lowering);
}

/**
 * Assigns one element of a pattern. `fetch` is a callback because JavaScript evaluates a target
 * such as `a[i()]` before it fetches the value.
 */
function assignElement(node: t.Node, fetch: () => string, lowering: Lowering): void {
  const { code } = lowering;
  switch (node.type) {
    case "AssignmentPattern":
      return assignElement(node.left, () => withDefault(fetch(), node, lowering), lowering);
    case "TSParameterProperty":
      return assignElement(node.parameter, fetch, lowering);
    case "ArrayPattern":
      return assignArray(node, code.storeInTemporary(fetch()), lowering);
    case "ObjectPattern":
      return assignObject(
        node,
        code.storeInTemporary(`$.requireDestructurable(${fetch()})`),
        lowering,
      );
    default: {
      if (lowering.scopes.declarations.has(node)) return initialise(node, fetch(), lowering);
      // `guard` checks that the variable is initialised, and `cell` identifies it to the recorder.
      const { guard, text, cell } = lowerLvalue(node, lowering);
      code.emit(`${recordWrite(cell, `${guard}${text} = ${fetch()}`, lowering)};`);
    }
  }
}

function withDefault(
  given: string,
  { left, right }: t.AssignmentPattern,
  lowering: Lowering,
): string {
  const value = lowering.code.storeInTemporary(given);
  const name = left.type === "Identifier" ? left.name : undefined;
  const fallback = (): string => lowerExpression(right, lowering, name);
  return lowerTernary(`(${value} === undefined)`, fallback, () => value, lowering);
}

function assignArray(pattern: t.ArrayPattern, iterable: string, lowering: Lowering): void {
  const { code } = lowering;
  withIteration(iterable, pattern, lowering, ({ advance, valueTemporary, isDoneTemporary }) => {
    const fetchNext = (): string => {
      advance();
      return valueTemporary;
    };
    const fetchRest = (): string => {
      const rest = code.storeInTemporary("[]");
      const again = code.newLabel();
      const end = code.newLabel();
      code.emitLabel(again);
      code.emit("$.step();");
      advance();
      code.jumpIf(isDoneTemporary, end);
      code.emit(`${rest}[${rest}.length] = ${valueTemporary};`);
      code.jump(again);
      code.emitLabel(end);
      return rest;
    };
    for (const element of pattern.elements) {
      if (element === null) advance();
      else if (element.type === "RestElement") assignElement(element.argument, fetchRest, lowering);
      else assignElement(element, fetchNext, lowering);
    }
  });
}

function assignObject(pattern: t.ObjectPattern, object: string, lowering: Lowering): void {
  const extractedKeys: string[] = [];
  for (const property of pattern.properties) {
    if (property.type === "RestElement") {
      assignElement(
        property.argument,
        () => `$.rest(${object}, [${extractedKeys.join(", ")}])`,
        lowering,
      );
      continue;
    }
    const key = property.computed
      ? lowering.code.storeInTemporary(`$.propertyKey(${lowerExpression(property.key, lowering)})`)
      : quote(requireStaticKeyName(property.key));
    extractedKeys.push(key);
    const source = {
      guard: "",
      text: `${object}[${key}]`,
      cell: propertyCell(object, key, lowering),
    };
    assignElement(property.value, () => readLvalue(source), lowering);
  }
}
