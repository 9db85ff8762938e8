/**
 * Finds module-level variables that could be locals, because they carry nothing from one call or
 * one process to the next. Wrong advice here would break a student's kernel, so only the obvious
 * cases are reported.
 */
import type * as t from "@babel/types";
import type { KernelFacts } from "#umix";
import { positionOf } from "../compile-error.ts";
import { endOf, isCall, startOf } from "../syntax-tree.ts";
import type { Analysis } from "./analyse.ts";
import { callTraitsOf, globalPathOf } from "./callees.ts";
import type { Binding, Scopes } from "./scope.ts";

export function findNeedlessStatics({
  scopes,
  entryPoints,
}: Analysis): KernelFacts["needlessStatics"] {
  return [...entryPoints.values()].flatMap((entryPoint) => needlessStaticsOf(entryPoint, scopes));
}

function needlessStaticsOf(entryPoint: Binding, scopes: Scopes): KernelFacts["needlessStatics"] {
  const body =
    entryPoint.initialiser && "body" in entryPoint.initialiser && entryPoint.initialiser.body;
  if (!body || Array.isArray(body) || body.type !== "BlockStatement") return [];
  const firstContextSwitchOffset = firstContextSwitchIn(body, scopes);
  return [...scopes.module.bindings.values()]
    .filter((binding) => binding.kind === "let" || binding.kind === "var")
    .filter((binding) => isSetBeforeUse(binding, body, scopes))
    .filter(
      (binding) =>
        binding.references.every(({ node }) => endOf(node) <= firstContextSwitchOffset) ||
        isFlag(binding, firstContextSwitchOffset, scopes),
    )
    .map(({ name, declaration }) => ({ name, position: positionOf(declaration) }));
}

/**
 * Returns the source offset of the end of the first call that may switch processes. If that call is
 * in a loop, returns the start of the loop. If there is no such call, returns the end of `body`.
 */
function firstContextSwitchIn(body: t.BlockStatement, scopes: Scopes): number {
  let first = endOf(body);
  for (const node of scopes.parents.keys()) {
    if (!isCall(node) || startOf(node) < startOf(body) || endOf(node) > first) continue;
    // A call that is allowed in dead code does nothing but return information, print or halt.
    const { isAllowedInDeadCode } = callTraitsOf(node.callee, scopes);
    if (isAllowedInDeadCode || globalPathOf(node.callee, scopes) !== undefined) continue;
    first = endOf(node);
    for (let outer: t.Node | undefined = node; outer; outer = scopes.parents.get(outer)) {
      if (/^(For|While|DoWhile)/.test(outer.type)) first = startOf(outer);
    }
  }
  return first;
}

function assignmentTo(node: t.Node, scopes: Scopes): t.AssignmentExpression | undefined {
  const parent = scopes.parents.get(node);
  return parent?.type === "AssignmentExpression" && parent.left === node ? parent : undefined;
}

/**
 * Returns whether the variable is used only in `body`, and its first use is a statement `x = …`
 * that always runs and does not read it.
 */
function isSetBeforeUse({ references }: Binding, body: t.BlockStatement, scopes: Scopes): boolean {
  const { procedure } = scopes.scopeOf(body);
  const [first, second] = references;
  if (!first || references.some(({ scope }) => scope.procedure !== procedure)) return false;
  const assignment = assignmentTo(first.node, scopes);
  const statement = assignment && scopes.parents.get(assignment);
  if (assignment?.operator !== "=" || statement?.type !== "ExpressionStatement") return false;
  return (
    scopes.parents.get(statement) === body && (!second || startOf(second.node) > endOf(assignment))
  );
}

/**
 * Returns whether the variable is assigned exactly twice, each time a literal: once before the
 * first call that may switch processes, and once after it. Its value then does not depend on which
 * process set it.
 */
function isFlag(
  { references }: Binding,
  firstContextSwitchOffset: number,
  scopes: Scopes,
): boolean {
  if (references.some(({ node }) => scopes.parents.get(node)?.type === "UpdateExpression")) {
    return false;
  }
  const assignments = references.flatMap(({ node }) => assignmentTo(node, scopes) ?? []);
  const [before, after] = assignments;
  const isLiteral = ({ operator, right }: t.AssignmentExpression): boolean =>
    operator === "=" && (right.type === "BooleanLiteral" || right.type === "NumericLiteral");
  if (assignments.length !== 2 || !before || !after || !assignments.every(isLiteral)) return false;
  return endOf(before) <= firstContextSwitchOffset && firstContextSwitchOffset <= startOf(after);
}
