/**
 * Lowers operators. An operator that may skip a call, such as `&&`, becomes a jump.
 *
 *     x && f()    $t0 = x; if (!$t0) goto 2; $t0 = CALL(f);
 *                 case 2: … $t0
 */
import type * as t from "@babel/types";
import { isMember, withoutTypes } from "../syntax-tree.ts";
import { lowerDelete } from "./call.ts";
import { lowerExpression, lowerForEffect, lowerOperands } from "./expression.ts";
import { escapeName, type Lowering } from "./lowering.ts";
import { jumpIf, jumpTo } from "./state-machine.ts";

export function lowerUnary({ operator, argument }: t.UnaryExpression, lowering: Lowering): string {
  const operand = withoutTypes(argument);
  if (operator !== "delete") return `(${operator} ${lowerExpression(operand, lowering)})`;
  if (isMember(operand)) return lowerDelete(operand, lowering);
  return `(${lowerExpression(operand, lowering)}, true)`;
}

export function lowerBinary(
  { operator, left, right }: t.BinaryExpression,
  lowering: Lowering,
): string {
  if (left.type === "PrivateName") {
    return `(#${escapeName(left.id.name)} in ${lowerExpression(right, lowering)})`;
  }
  return `(${lowerOperands([left, right], lowering).join(` ${operator} `)})`;
}

export function lowerLogical(
  { operator, left, right }: t.LogicalExpression,
  lowering: Lowering,
): string {
  const first = lowerExpression(left, lowering);
  return shortCircuit(first, operator, () => lowerExpression(right, lowering), lowering);
}

/**
 * Lowers `&&`, `||` and `??`. If `lowerSecond` emits any code, a jump is inserted to skip that code
 * when the first operand alone determines the result.
 */
export function shortCircuit(
  first: string,
  operator: string,
  lowerSecond: () => string,
  { code }: Lowering,
): string {
  const slot = code.reserve();
  const second = lowerSecond();
  if (!code.hasEmittedSince(slot)) return `(${first} ${operator} ${second})`;

  const result = code.newTemporary();
  const end = code.newLabel();
  const skipCondition = { "&&": `!${result}`, "||": result }[operator] ?? `${result} != null`;
  code.fill(slot, `${result} = ${first};`, jumpIf(skipCondition, end));
  code.emit(`${result} = ${second};`);
  code.emitLabel(end);
  return result;
}

export function lowerConditional(node: t.ConditionalExpression, lowering: Lowering): string {
  return lowerTernary(
    lowerExpression(node.test, lowering),
    () => lowerExpression(node.consequent, lowering),
    () => lowerExpression(node.alternate, lowering),
    lowering,
  );
}

export function lowerTernary(
  test: string,
  lowerYes: () => string,
  lowerNo: () => string,
  { code }: Lowering,
): string {
  const beforeYes = code.reserve();
  const yes = lowerYes();
  const beforeNo = code.reserve();
  const no = lowerNo();
  if (!code.hasEmittedSince(beforeYes)) return `(${test} ? ${yes} : ${no})`;

  const result = code.newTemporary();
  const otherwise = code.newLabel();
  const end = code.newLabel();
  code.fill(beforeYes, jumpIf(`!${test}`, otherwise));
  code.fill(beforeNo, `${result} = ${yes};`, jumpTo(end), code.labelPiece(otherwise));
  code.emit(`${result} = ${no};`);
  code.emitLabel(end);
  return result;
}

export function lowerSequence({ expressions }: t.SequenceExpression, lowering: Lowering): string {
  let last = "undefined";
  for (const [index, node] of expressions.entries()) {
    if (index < expressions.length - 1) lowerForEffect(node, lowering);
    else last = lowerExpression(node, lowering);
  }
  return `(0, ${last})`;
}
