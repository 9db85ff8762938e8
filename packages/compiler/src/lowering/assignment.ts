/**
 * Assignments. The old value is read before the right side runs, since that may switch.
 *
 *     x += f();    $t0 = x; $t1 = CALL(f); x = $t0 + $t1;
 */
import type * as t from "@babel/types";
import { unsupported } from "../compile-error.ts";
import { withoutTypes } from "../syntax-tree.ts";
import { memberPlace } from "./call.ts";
import { keep, lowerExpression } from "./expression.ts";
import type { Lowering } from "./lowering.ts";
import { shortCircuit } from "./operators.ts";
import { assignPattern } from "./pattern.ts";
import { beforeReading, recordWrite } from "./recording.ts";
import { readPlace, variablePlace, type Place } from "./variables.ts";

const LOGICAL_OPERATORS = ["&&", "||", "??"];

export function lowerPlace(target: t.Node, lowering: Lowering): Place {
  const node = withoutTypes(target);
  if (node.type === "Identifier") return variablePlace(node, lowering);
  if (node.type === "MemberExpression") return memberPlace(node, lowering);
  throw unsupported(node, "An assignment to this kind of expression");
}

export function lowerAssignment(node: t.AssignmentExpression, lowering: Lowering): string {
  const { left, right } = node;
  const { code } = lowering;
  if (left.type === "ArrayPattern" || left.type === "ObjectPattern") {
    const value = keep(right, lowering);
    assignPattern(left, value, lowering);
    return value;
  }

  const place = lowerPlace(left, lowering);
  const { guard, text, cell, giveWay } = place;
  const operator = node.operator.slice(0, -1);
  if (giveWay) return assignShared(place, giveWay, node, lowering);
  const name = left.type === "Identifier" ? left.name : undefined;
  const write = (assignment: string): string => recordWrite(cell, `(${assignment})`, lowering);
  const assign = (): string => write(`${guard}${text} = ${lowerExpression(right, lowering, name)}`);
  if (operator === "") return assign();
  if (LOGICAL_OPERATORS.includes(operator))
    return shortCircuit(readPlace(place), operator, assign, lowering);

  const slot = code.reserve();
  const operand = lowerExpression(right, lowering);
  if (!code.hasEmittedSince(slot))
    return write(`${guard}${beforeReading(cell)}${text} ${operator}= ${operand}`);
  const before = code.newTemporary();
  code.fill(slot, `${before} = ${readPlace(place)};`);
  return write(`${text} = ${before} ${operator} ${operand}`);
}

/** The read and the write are apart, so that `shared.n += 1` races as it does in C. */
function assignShared(
  place: Place,
  giveWay: (isWrite: boolean) => void,
  { operator: assignment, right }: t.AssignmentExpression,
  lowering: Lowering,
): string {
  const operator = assignment.slice(0, -1);
  const write = (expression: string): string => {
    const value = lowering.code.keep(expression);
    giveWay(true);
    return recordWrite(place.cell, `(${place.text} = ${value})`, lowering);
  };
  if (operator === "") return write(lowerExpression(right, lowering));
  giveWay(false);
  const before = lowering.code.keep(readPlace(place));
  if (!LOGICAL_OPERATORS.includes(operator))
    return write(`${before} ${operator} ${lowerExpression(right, lowering)}`);
  return shortCircuit(before, operator, () => write(lowerExpression(right, lowering)), lowering);
}

export function lowerUpdate(
  { argument, operator, prefix }: t.UpdateExpression,
  lowering: Lowering,
): string {
  const place = lowerPlace(argument, lowering);
  const { guard, text, cell, giveWay } = place;
  const updated = (operand: string): string => (prefix ? operator + operand : operand + operator);
  if (!giveWay)
    return recordWrite(cell, `(${guard}${beforeReading(cell)}${updated(text)})`, lowering);
  giveWay(false);
  const value = lowering.code.keep(readPlace(place));
  const result = lowering.code.keep(updated(value));
  giveWay(true);
  return recordWrite(cell, `(${text} = ${value}, ${result})`, lowering);
}
