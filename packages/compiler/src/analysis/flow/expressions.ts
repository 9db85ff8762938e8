/** Adds expressions to the control-flow graph, with the calls, reads and writes that they make. */
import type { FlowNode } from "#analysis";
import type * as t from "@babel/types";
import { placeOf } from "../../compile-error.ts";
import { childrenOf, fixedKey, isFunction, isMember, isTypeOnly } from "../../syntax-tree.ts";
import { withoutTypes } from "../../syntax-tree.ts";
import { traitsAt } from "../callees.ts";
import { isEquality, isAssignmentTarget } from "../constants.ts";
import type { FlowBuilder } from "./builder.ts";
import { ANY_MEMBER, memberKey, visitDefinition } from "./definitions.ts";
import { visitControl } from "./statements.ts";

/** Code that uses one of these names can reach a method without naming it. */
const REFLECTION = ["Reflect", "Proxy", "values", "entries"];

export function visit(node: t.Node | null | undefined, flow: FlowBuilder): void {
  if (!node || isTypeOnly(node)) return;
  flow.file.starts.set(node, flow.current);
  if (visitControl(node, flow) || visitDefinition(node, flow)) return;
  switch (node.type) {
    case "Identifier":
      return visitIdentifier(node, flow);
    case "StringLiteral":
      return flow.mention(memberKey(node.value));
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
  if (reference?.binding) flow.mention(reference.binding);
  else flow.mention(REFLECTION.includes(node.name) ? ANY_MEMBER : memberKey(node.name));
  if (reference && !isAssignmentTarget(node, scopes)) visitRead(node, flow);
}

function visitRead(expression: t.Node, flow: FlowBuilder): void {
  const node = withoutTypes(expression);
  const variable = flow.file.locals.needingValueAt(node);
  if (variable) flow.addAction(placeOf(node), { kind: "read", variable, name: variable.name });
}

export function visitWrite(target: t.Node, flow: FlowBuilder): void {
  const { locals, messages } = flow.file;
  visit(target, flow);
  const variable = locals.namedBy(withoutTypes(target)) ?? null;
  flow.addAction(placeOf(target), {
    kind: "write",
    variable,
    forMessage: messages.isForMessage(target),
  });
}

function visitCall(node: t.CallExpression | t.OptionalCallExpression, flow: FlowBuilder): void {
  const { constants, scopes, messages } = flow.file;
  for (const part of [node.callee, ...node.arguments]) visit(part, flow);
  const written = withoutTypes(node.callee);
  const key = isMember(written)
    ? fixedKey(written.property, written.computed)
    : fixedKey(written, false);
  if (isMember(written) && key === undefined) flow.mention(ANY_MEMBER);

  const resolved = constants.resolveAlias(written);
  const traits = traitsAt(resolved, scopes);
  flow.addAction(placeOf(node), {
    kind: "call",
    name: key ?? "this function",
    callee: isFunction(resolved) ? resolved : null,
    traits:
      !traits.switches && messages.isForMessage(node) ? { ...traits, isIncidental: true } : traits,
  });
}

function visitLogical(node: t.LogicalExpression, flow: FlowBuilder): void {
  const right = flow.newPoint();
  const after = flow.newPoint();
  if (node.operator === "&&") visitCondition(node.left, right, after, flow);
  else if (node.operator === "||") visitCondition(node.left, after, right, flow);
  else {
    visit(node.left, flow);
    flow.fork(right, after);
  }
  flow.resumeAt(right);
  visit(node.right, flow);
  flow.fallThroughTo(after);
}

export function visitConditional(
  node: t.IfStatement | t.ConditionalExpression,
  flow: FlowBuilder,
): void {
  const yes = flow.newPoint();
  const no = flow.newPoint();
  const after = flow.newPoint();
  visitCondition(node.test, yes, no, flow);
  flow.resumeAt(yes);
  visit(node.consequent, flow);
  flow.current.next.push(after);
  flow.resumeAt(no);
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
    const right = flow.newPoint();
    if (node.operator === "&&") visitCondition(node.left, right, no, flow);
    else visitCondition(node.left, yes, right, flow);
    flow.resumeAt(right);
    return visitCondition(node.right, yes, no, flow);
  }
  visit(node, flow);
  const value = constants.valueOf(node);
  const sides = node.type === "BinaryExpression" && isEquality(node) ? [node.left, node.right] : [];
  const varies = (side: t.Node): boolean =>
    constants.valueOf(side) === undefined && fixedKey(side, false) !== "undefined";
  const ofParameter =
    sides.some((side) => scopes.bindingOf(side)?.kind === "parameter") && sides.every(varies);
  flow.fork(yes, no, value === undefined ? undefined : Boolean(value), ofParameter);
}
