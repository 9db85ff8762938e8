/**
 * Lowers assignments. In a compound assignment the old value is read before the right side runs,
 * because the right side may switch processes.
 *
 *     x += f();    $t0 = x; $t1 = CALL(f); x = $t0 + $t1;
 */
import type * as t from "@babel/types";
import { unsupportedSyntaxError } from "../compile-error.ts";
import { withoutTypes } from "../syntax-tree.ts";
import { memberLvalue } from "./call.ts";
import { lowerToTemporary, lowerExpression } from "./expression.ts";
import type { Lowering } from "./lowering.ts";
import { shortCircuit } from "./operators.ts";
import { assignPattern } from "./pattern.ts";
import { readHookPrefix, recordWrite } from "./recording.ts";
import { readLvalue, variableLvalue, type Lvalue } from "./variables.ts";

const LOGICAL_OPERATORS = ["&&", "||", "??"];

export function lowerLvalue(target: t.Node, lowering: Lowering): Lvalue {
  const node = withoutTypes(target);
  if (node.type === "Identifier") return variableLvalue(node, lowering);
  if (node.type === "MemberExpression") return memberLvalue(node, lowering);
  throw unsupportedSyntaxError(node, "An assignment to this kind of expression");
}

export function lowerAssignment(node: t.AssignmentExpression, lowering: Lowering): string {
  const { left, right } = node;
  const { code } = lowering;
  if (left.type === "ArrayPattern" || left.type === "ObjectPattern") {
    const value = lowerToTemporary(right, lowering);
    assignPattern(left, value, lowering);
    return value;
  }

  const lvalue = lowerLvalue(left, lowering);
  const { guard, text, cell, emitPreemptionPoint } = lvalue;
  const operator = node.operator.slice(0, -1);
  if (emitPreemptionPoint) return assignShared(lvalue, emitPreemptionPoint, node, lowering);
  const name = left.type === "Identifier" ? left.name : undefined;
  const write = (assignment: string): string => recordWrite(cell, `(${assignment})`, lowering);
  const assign = (): string => write(`${guard}${text} = ${lowerExpression(right, lowering, name)}`);
  if (operator === "") return assign();
  if (LOGICAL_OPERATORS.includes(operator))
    return shortCircuit(readLvalue(lvalue), operator, assign, lowering);

  const placeholder = code.reserve();
  const operand = lowerExpression(right, lowering);
  if (!code.hasEmittedSince(placeholder))
    return write(`${guard}${readHookPrefix(cell)}${text} ${operator}= ${operand}`);
  const oldValue = code.newTemporary();
  code.fill(placeholder, `${oldValue} = ${readLvalue(lvalue)};`);
  return write(`${text} = ${oldValue} ${operator} ${operand}`);
}

/**
 * Lowers an assignment to a property that may be in memory shared between processes. The process
 * can be preempted between the read and the write, so that `shared.n += 1` races as it does in C.
 */
function assignShared(
  lvalue: Lvalue,
  emitPreemptionPoint: (isWrite: boolean) => void,
  { operator: assignment, right }: t.AssignmentExpression,
  lowering: Lowering,
): string {
  const operator = assignment.slice(0, -1);
  const write = (expression: string): string => {
    const value = lowering.code.storeInTemporary(expression);
    emitPreemptionPoint(true);
    return recordWrite(lvalue.cell, `(${lvalue.text} = ${value})`, lowering);
  };
  if (operator === "") return write(lowerExpression(right, lowering));
  emitPreemptionPoint(false);
  const oldValue = lowering.code.storeInTemporary(readLvalue(lvalue));
  if (!LOGICAL_OPERATORS.includes(operator))
    return write(`${oldValue} ${operator} ${lowerExpression(right, lowering)}`);
  return shortCircuit(oldValue, operator, () => write(lowerExpression(right, lowering)), lowering);
}

export function lowerUpdate(
  { argument, operator, prefix }: t.UpdateExpression,
  lowering: Lowering,
): string {
  const lvalue = lowerLvalue(argument, lowering);
  const { guard, text, cell, emitPreemptionPoint } = lvalue;
  const updated = (operand: string): string => (prefix ? operator + operand : operand + operator);
  if (!emitPreemptionPoint)
    return recordWrite(cell, `(${guard}${readHookPrefix(cell)}${updated(text)})`, lowering);
  emitPreemptionPoint(false);
  const value = lowering.code.storeInTemporary(readLvalue(lvalue));
  const result = lowering.code.storeInTemporary(updated(value));
  emitPreemptionPoint(true);
  return recordWrite(cell, `(${text} = ${value}, ${result})`, lowering);
}
