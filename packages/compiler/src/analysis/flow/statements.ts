/** Adds control statements, such as `if`, loops and `try`, to the control-flow graph. */
import type * as t from "@babel/types";
import { placeOf } from "../../compile-error.ts";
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
      loop(node, flow, labels);
      break;
    case "SwitchStatement":
      switchStatement(node, flow);
      break;
    case "TryStatement":
      tryStatement(node, flow);
      break;
    case "LabeledStatement":
      labelled(node, flow, [...labels, node.label.name]);
      break;
    case "BreakStatement":
    case "ContinueStatement":
      jump(node, flow);
      break;
    case "ReturnStatement":
      visit(node.argument, flow);
      flow.addAction(placeOf(node), { kind: "return", hasValue: Boolean(node.argument) });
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

function loop(node: Loop, flow: FlowBuilder, labels: readonly string[]): void {
  const top = flow.newPoint();
  const body = flow.newPoint();
  const onContinue = flow.newPoint();
  const onBreak = flow.newPoint();
  if ("init" in node) visit(node.init, flow);
  if ("right" in node) visit(node.right, flow);
  flow.current.next.push(node.type === "DoWhileStatement" ? body : top);
  flow.resumeAt(top);
  if ("right" in node) flow.fork(body, onBreak);
  else if (node.test) visitCondition(node.test, body, onBreak, flow);
  else flow.fork(body, onBreak, true);

  flow.resumeAt(body);
  if ("left" in node && node.left.type === "VariableDeclaration") visit(node.left, flow);
  else if ("left" in node) visitWrite(node.left, flow);
  flow.targets.push({ labels, kind: "loop", onBreak, onContinue });
  visit(node.body, flow);
  flow.targets.pop();
  flow.fallThroughTo(onContinue);
  if ("update" in node) visit(node.update, flow);
  flow.current.next.push(top);
  flow.resumeAt(onBreak);
}

function switchStatement({ discriminant, cases }: t.SwitchStatement, flow: FlowBuilder): void {
  visit(discriminant, flow);
  const onBreak = flow.newPoint();
  const clauses = cases.map((clause) => ({ ...clause, start: flow.newPoint() }));
  for (const { test, start } of clauses) {
    if (!test) continue;
    const otherwise = flow.newPoint();
    visit(test, flow);
    flow.fork(start, otherwise, flow.file.constants.compare("===", discriminant, test));
    flow.resumeAt(otherwise);
  }
  flow.jump(clauses.find(({ test }) => !test)?.start ?? onBreak);
  flow.targets.push({ labels: [], kind: "switch", onBreak });
  for (const { start, consequent } of clauses) {
    flow.fallThroughTo(start);
    for (const statement of consequent) visit(statement, flow);
  }
  flow.targets.pop();
  flow.fallThroughTo(onBreak);
}

/**
 * Adds a `try` statement. Its `finally` block is reachable from every point in the `try` and the
 * `catch`. It has no edge to the code after the statement, so its writes are not seen there.
 */
function tryStatement({ block, handler, finalizer }: t.TryStatement, flow: FlowBuilder): void {
  const outer = flow.handler;
  const caught = flow.newPoint();
  const cleanUp = flow.newPoint();
  const after = flow.newPoint();
  flow.handler = handler ? caught : cleanUp;
  flow.fallThroughTo(flow.newPoint());
  visit(block, flow);
  flow.current.next.push(after);

  flow.handler = finalizer ? cleanUp : outer;
  flow.resumeAt(caught);
  visit(handler, flow);
  flow.current.next.push(after);

  flow.handler = outer;
  flow.resumeAt(cleanUp);
  visit(finalizer, flow);
  flow.resumeAt(after);
}

function labelled(
  { body }: t.LabeledStatement,
  flow: FlowBuilder,
  labels: readonly string[],
): void {
  const onBreak = flow.newPoint();
  flow.targets.push({ labels, kind: null, onBreak });
  if (!visitControl(body, flow, labels)) visit(body, flow);
  flow.targets.pop();
  flow.fallThroughTo(onBreak);
}

function jump({ type, label }: t.BreakStatement | t.ContinueStatement, flow: FlowBuilder): void {
  const isBreak = type === "BreakStatement";
  const target = flow.targets.findLast(({ labels, kind }) =>
    label ? labels.includes(label.name) : kind === "loop" || (isBreak && kind === "switch"),
  );
  flow.jump(isBreak ? target?.onBreak : target?.onContinue);
}
