/** Adds expressions to the control-flow graph, with the calls, reads and writes that they make. */
import type { FlowNode } from "#analysis";
import type * as t from "@babel/types";
import { rangeOf } from "../../compile-error.ts";
import { childrenOf, staticKeyName, isFunction, isMember, isTypeOnly } from "../../syntax-tree.ts";
import { withoutTypes } from "../../syntax-tree.ts";
import { callTraitsOf } from "../callees.ts";
import { isEqualityOrInequality, isAssignmentTarget } from "../constants.ts";
import type { FlowBuilder } from "./builder.ts";
import { ANY_MEMBER, memberKey, visitDefinition } from "./definitions.ts";
import { visitControl } from "./statements.ts";

/** Code that uses one of these names can reach a method without naming it. */
const REFLECTIVE_NAMES = ["Reflect", "Proxy", "values", "entries"];

export function visit(node: t.Node | null | undefined, flow: FlowBuilder): void {
  if (!node || isTypeOnly(node)) return;
  flow.file.starts.set(node, flow.current);
  if (visitControl(node, flow) || visitDefinition(node, flow)) return;
  switch (node.type) {
    case "Identifier":
      return visitIdentifier(node, flow);
    case "StringLiteral":
      return flow.addReference(memberKey(node.value));
    case "ConditionalExpression":
      return visitConditional(node, flow);
    case "LogicalExpression":
      return visitLogical(node, flow);
    case "AssignmentPattern":
      flow.optionalBranch(() => visit(node.right, flow));
      return visit(node.left, flow);
    case "AssignmentExpression":
      if (node.operator !== "=") visitRead(node.left, flow);
      if (/^(&&|\|\||\?\?)=/.test(node.operator))
        flow.optionalBranch(() => visit(node.right, flow));
      else visit(node.right, flow);
      return visitWrite(node.left, flow);
    case "UpdateExpression":
      visitRead(node.argument, flow);
      return visitWrite(node.argument, flow);
    case "CallExpression":
    case "OptionalCallExpression":
      return visitCall(node, flow);
    default:
      for (const child of childrenOf(node)) visit(child, flow);
  }
}

function visitIdentifier(node: t.Identifier, flow: FlowBuilder): void {
  const { scopes } = flow.file;
  const reference = scopes.references.get(node);
  if (reference?.binding) flow.addReference(reference.binding);
  else flow.addReference(REFLECTIVE_NAMES.includes(node.name) ? ANY_MEMBER : memberKey(node.name));
  if (reference && !isAssignmentTarget(node, scopes)) visitRead(node, flow);
}

function visitRead(expression: t.Node, flow: FlowBuilder): void {
  const node = withoutTypes(expression);
  const variable = flow.file.unsetLocals.localRequiringValueAt(node);
  if (variable) flow.addAction(rangeOf(node), { kind: "read", variable, name: variable.name });
}

export function visitWrite(target: t.Node, flow: FlowBuilder): void {
  const { unsetLocals, messageCode } = flow.file;
  visit(target, flow);
  const variable = unsetLocals.namedBy(withoutTypes(target)) ?? null;
  flow.addAction(rangeOf(target), {
    kind: "write",
    variable,
    forMessage: messageCode.isOnlyPrintedOrThrown(target),
  });
}

function visitCall(node: t.CallExpression | t.OptionalCallExpression, flow: FlowBuilder): void {
  const { constants, scopes, messageCode } = flow.file;
  for (const part of [node.callee, ...node.arguments]) visit(part, flow);
  const calleeExpression = withoutTypes(node.callee);
  const key = isMember(calleeExpression)
    ? staticKeyName(calleeExpression.property, calleeExpression.computed)
    : staticKeyName(calleeExpression, false);
  if (isMember(calleeExpression) && key === undefined) flow.addReference(ANY_MEMBER);

  const resolved = constants.resolveAlias(calleeExpression);
  const traits = callTraitsOf(resolved, scopes);
  flow.addAction(rangeOf(node), {
    kind: "call",
    name: key ?? "this function",
    callee: isFunction(resolved) ? resolved : null,
    traits:
      !traits.switches && messageCode.isOnlyPrintedOrThrown(node)
        ? { ...traits, isAllowedInDeadCode: true }
        : traits,
  });
}

function visitLogical(node: t.LogicalExpression, flow: FlowBuilder): void {
  const right = flow.newNode();
  const after = flow.newNode();
  if (node.operator === "&&") visitCondition(node.left, right, after, flow);
  else if (node.operator === "||") visitCondition(node.left, after, right, flow);
  else {
    visit(node.left, flow);
    flow.addBranch(right, after);
  }
  flow.continueFrom(right);
  visit(node.right, flow);
  flow.fallThroughTo(after);
}

export function visitConditional(
  node: t.IfStatement | t.ConditionalExpression,
  flow: FlowBuilder,
): void {
  const yes = flow.newNode();
  const no = flow.newNode();
  const after = flow.newNode();
  visitCondition(node.test, yes, no, flow);
  flow.continueFrom(yes);
  visit(node.consequent, flow);
  flow.current.next.push(after);
  flow.continueFrom(no);
  visit(node.alternate, flow);
  flow.fallThroughTo(after);
}

/**
 * Adds a condition that leads to `yes` or to `no`. The caller must then call `continueFrom` before
 * it adds more.
 */
export function visitCondition(
  condition: t.Node,
  yes: FlowNode,
  no: FlowNode,
  flow: FlowBuilder,
): void {
  const node = withoutTypes(condition);
  const { constants, scopes } = flow.file;
  if (node.type === "UnaryExpression" && node.operator === "!") {
    return visitCondition(node.argument, no, yes, flow);
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const right = flow.newNode();
    if (node.operator === "&&") visitCondition(node.left, right, no, flow);
    else visitCondition(node.left, yes, right, flow);
    flow.continueFrom(right);
    return visitCondition(node.right, yes, no, flow);
  }
  visit(node, flow);
  const value = constants.valueOf(node);
  const sides =
    node.type === "BinaryExpression" && isEqualityOrInequality(node) ? [node.left, node.right] : [];
  const varies = (side: t.Node): boolean =>
    constants.valueOf(side) === undefined && staticKeyName(side, false) !== "undefined";
  const comparesParameter =
    sides.some((side) => scopes.bindingOf(side)?.kind === "parameter") && sides.every(varies);
  flow.addBranch(yes, no, value === undefined ? undefined : Boolean(value), comparesParameter);
}
