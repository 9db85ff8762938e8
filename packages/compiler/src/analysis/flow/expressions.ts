/** Adds expressions to the control-flow graph, with the calls, reads and writes that they make. */
import type { FlowNode } from "#analysis";
import type * as t from "@babel/types";
import { placeOf } from "../../compile-error.ts";
import { childrenOf, fixedKey, isFunction, isMember, isTypeOnly } from "../../syntax-tree.ts";
import { withoutTypes } from "../../syntax-tree.ts";
import { traitsAt } from "../callees.ts";
import { isEquality, isTarget } from "../constants.ts";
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
      return name(node, flow);
    case "StringLiteral":
      return flow.mention(memberKey(node.value));
    case "ConditionalExpression":
      return either(node, flow);
    case "LogicalExpression":
      return logical(node, flow);
    case "AssignmentPattern":
      flow.perhaps(() => visit(node.right, flow));
      return visit(node.left, flow);
    case "AssignmentExpression":
      if (node.operator !== "=") read(node.left, flow);
      if (/^(&&|\|\||\?\?)=/.test(node.operator)) flow.perhaps(() => visit(node.right, flow));
      else visit(node.right, flow);
      return write(node.left, flow);
    case "UpdateExpression":
      read(node.argument, flow);
      return write(node.argument, flow);
    case "CallExpression":
    case "OptionalCallExpression":
      return call(node, flow);
    default:
      for (const child of childrenOf(node)) visit(child, flow);
  }
}

function name(node: t.Identifier, flow: FlowBuilder): void {
  const { scopes } = flow.file;
  const reference = scopes.references.get(node);
  if (reference?.binding) flow.mention(reference.binding);
  else flow.mention(REFLECTION.includes(node.name) ? ANY_MEMBER : memberKey(node.name));
  if (reference && !isTarget(node, scopes)) read(node, flow);
}

function read(expression: t.Node, flow: FlowBuilder): void {
  const node = withoutTypes(expression);
  const variable = flow.file.locals.needingValueAt(node);
  if (variable) flow.act(placeOf(node), { kind: "read", variable, name: variable.name });
}

export function write(target: t.Node, flow: FlowBuilder): void {
  const { locals, messages } = flow.file;
  visit(target, flow);
  const variable = locals.namedBy(withoutTypes(target)) ?? null;
  flow.act(placeOf(target), { kind: "write", variable, forMessage: messages.isForMessage(target) });
}

function call(node: t.CallExpression | t.OptionalCallExpression, flow: FlowBuilder): void {
  const { constants, scopes, messages } = flow.file;
  for (const part of [node.callee, ...node.arguments]) visit(part, flow);
  const written = withoutTypes(node.callee);
  const key = isMember(written)
    ? fixedKey(written.property, written.computed)
    : fixedKey(written, false);
  if (isMember(written) && key === undefined) flow.mention(ANY_MEMBER);

  const meant = constants.meaningOf(written);
  const traits = traitsAt(meant, scopes);
  flow.act(placeOf(node), {
    kind: "call",
    name: key ?? "this function",
    callee: isFunction(meant) ? meant : null,
    traits:
      !traits.switches && messages.isForMessage(node) ? { ...traits, isIncidental: true } : traits,
  });
}

function logical(node: t.LogicalExpression, flow: FlowBuilder): void {
  const right = flow.point();
  const after = flow.point();
  if (node.operator === "&&") branch(node.left, right, after, flow);
  else if (node.operator === "||") branch(node.left, after, right, flow);
  else {
    visit(node.left, flow);
    flow.fork(right, after);
  }
  flow.resumeAt(right);
  visit(node.right, flow);
  flow.runInto(after);
}

export function either(node: t.IfStatement | t.ConditionalExpression, flow: FlowBuilder): void {
  const yes = flow.point();
  const no = flow.point();
  const after = flow.point();
  branch(node.test, yes, no, flow);
  flow.resumeAt(yes);
  visit(node.consequent, flow);
  flow.current.next.push(after);
  flow.resumeAt(no);
  visit(node.alternate, flow);
  flow.runInto(after);
}

/**
 * Adds a condition that leads to `yes` or to `no`. The caller must then call `resumeAt` before it
 * adds more.
 */
export function branch(condition: t.Node, yes: FlowNode, no: FlowNode, flow: FlowBuilder): void {
  const node = withoutTypes(condition);
  const { constants, scopes } = flow.file;
  if (node.type === "UnaryExpression" && node.operator === "!") {
    return branch(node.argument, no, yes, flow);
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const right = flow.point();
    if (node.operator === "&&") branch(node.left, right, no, flow);
    else branch(node.left, yes, right, flow);
    flow.resumeAt(right);
    return branch(node.right, yes, no, flow);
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
