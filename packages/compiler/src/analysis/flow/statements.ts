/** Adds control statements, such as `if`, loops and `try`, to the control-flow graph. */
import type * as t from "@babel/types";
import { rangeOf } from "../../compile-error.ts";
import type { FlowBuilder } from "./builder.ts";
import { visitCondition, visitConditional, visit, visitWrite } from "./expressions.ts";

type Loop = t.ForStatement | t.WhileStatement | t.DoWhileStatement | t.ForXStatement;

/** Adds `node` to the graph if it is a control statement. Returns whether it was one. */
export function visitControl(
  node: t.Node,
  flow: FlowBuilder,
  labels: readonly string[] = [],
): boolean {
  switch (node.type) {
    case "IfStatement":
      visitConditional(node, flow);
      break;
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForInStatement":
    case "ForOfStatement":
      visitLoop(node, flow, labels);
      break;
    case "SwitchStatement":
      visitSwitch(node, flow);
      break;
    case "TryStatement":
      visitTry(node, flow);
      break;
    case "LabeledStatement":
      visitLabelled(node, flow, [...labels, node.label.name]);
      break;
    case "BreakStatement":
    case "ContinueStatement":
      visitJump(node, flow);
      break;
    case "ReturnStatement":
      visit(node.argument, flow);
      flow.addAction(rangeOf(node), { kind: "return", hasValue: Boolean(node.argument) });
      break;
    case "ThrowStatement":
      visit(node.argument, flow);
      flow.jump(null);
      break;
    default:
      return false;
  }
  return true;
}

function visitLoop(node: Loop, flow: FlowBuilder, labels: readonly string[]): void {
  const top = flow.newNode();
  const body = flow.newNode();
  const onContinue = flow.newNode();
  const onBreak = flow.newNode();
  if ("init" in node) visit(node.init, flow);
  if ("right" in node) visit(node.right, flow);
  flow.current.next.push(node.type === "DoWhileStatement" ? body : top);
  flow.continueFrom(top);
  if ("right" in node) flow.addBranch(body, onBreak);
  else if (node.test) visitCondition(node.test, body, onBreak, flow);
  else flow.addBranch(body, onBreak, true);

  flow.continueFrom(body);
  if ("left" in node && node.left.type === "VariableDeclaration") visit(node.left, flow);
  else if ("left" in node) visitWrite(node.left, flow);
  flow.jumpTargets.push({ labels, kind: "loop", onBreak, onContinue });
  visit(node.body, flow);
  flow.jumpTargets.pop();
  flow.fallThroughTo(onContinue);
  if ("update" in node) visit(node.update, flow);
  flow.current.next.push(top);
  flow.continueFrom(onBreak);
}

function visitSwitch({ discriminant, cases }: t.SwitchStatement, flow: FlowBuilder): void {
  visit(discriminant, flow);
  const onBreak = flow.newNode();
  const clauses = cases.map((clause) => ({ ...clause, start: flow.newNode() }));
  for (const { test, start } of clauses) {
    if (!test) continue;
    const otherwise = flow.newNode();
    visit(test, flow);
    flow.addBranch(start, otherwise, flow.file.constants.compare("===", discriminant, test));
    flow.continueFrom(otherwise);
  }
  flow.jump(clauses.find(({ test }) => !test)?.start ?? onBreak);
  flow.jumpTargets.push({ labels: [], kind: "switch", onBreak });
  for (const { start, consequent } of clauses) {
    flow.fallThroughTo(start);
    for (const statement of consequent) visit(statement, flow);
  }
  flow.jumpTargets.pop();
  flow.fallThroughTo(onBreak);
}

/**
 * Adds a `try` statement. Its `finally` block is reachable from every point in the `try` and the
 * `catch`. The `finally` block has no edge to the code after the statement, so the block's writes
 * are not seen there.
 */
function visitTry({ block, handler, finalizer }: t.TryStatement, flow: FlowBuilder): void {
  const outer = flow.handler;
  const caught = flow.newNode();
  const cleanUp = flow.newNode();
  const after = flow.newNode();
  flow.handler = handler ? caught : cleanUp;
  flow.fallThroughTo(flow.newNode());
  visit(block, flow);
  flow.current.next.push(after);

  flow.handler = finalizer ? cleanUp : outer;
  flow.continueFrom(caught);
  visit(handler, flow);
  flow.current.next.push(after);

  flow.handler = outer;
  flow.continueFrom(cleanUp);
  visit(finalizer, flow);
  flow.continueFrom(after);
}

function visitLabelled(
  { body }: t.LabeledStatement,
  flow: FlowBuilder,
  labels: readonly string[],
): void {
  const onBreak = flow.newNode();
  flow.jumpTargets.push({ labels, kind: null, onBreak });
  if (!visitControl(body, flow, labels)) visit(body, flow);
  flow.jumpTargets.pop();
  flow.fallThroughTo(onBreak);
}

function visitJump(
  { type, label }: t.BreakStatement | t.ContinueStatement,
  flow: FlowBuilder,
): void {
  const isBreak = type === "BreakStatement";
  const target = flow.jumpTargets.findLast(({ labels, kind }) =>
    label ? labels.includes(label.name) : kind === "loop" || (isBreak && kind === "switch"),
  );
  flow.jump(isBreak ? target?.onBreak : target?.onContinue);
}
