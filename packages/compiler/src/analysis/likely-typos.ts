/**
 * Finds likely typos that can be seen in a single statement, such as `=` for `==`. Each check skips
 * the correct idioms that look like its typo.
 */
import { WARNINGS, isIndentedLikeBody } from "#analysis";
import type * as t from "@babel/types";
import type { Diagnostic } from "#umix";
import { rangeOf } from "../compile-error.ts";
import { endOf, staticKeyName, isCall, isMember, startOf, withoutTypes } from "../syntax-tree.ts";
import { apiNameOf, functionOf } from "./callees.ts";
import { isAssignmentTarget, parentIgnoringTypes } from "./constants.ts";
import type { Flow } from "./flow/flow.ts";
import type { Scopes } from "./scope.ts";

interface File {
  text: string;
  scopes: Scopes;
  flow: Flow;
}

const RULES = [assignmentAsCondition, statementWithoutEffect, voidResultTested, misleadingLayout];

export function findLikelyTypos(file: File): Diagnostic[] {
  return [...file.scopes.parents.keys()].flatMap((node) => {
    const typoWarnings = RULES.flatMap((rule) => rule(node, file) ?? []);
    return typoWarnings.length > 0 && file.flow.canRun(node) ? typoWarnings : [];
  });
}

function isCondition(node: t.Node, scopes: Scopes): boolean {
  const { parent, operand } = parentIgnoringTypes(node, scopes);
  if (parent?.type === "UnaryExpression" && parent.operator === "!")
    return isCondition(parent, scopes);
  return parent !== undefined && "test" in parent && parent.test === operand;
}

/**
 * Warns of `if (x = 0)`. Idioms such as `while (node = node.next)` and `if (flag = !flag)` get no
 * warning.
 */
function assignmentAsCondition(node: t.Node, { scopes, flow }: File): Diagnostic | null {
  if (node.type !== "AssignmentExpression" || node.operator !== "=") return null;
  if (!isCondition(node, scopes)) return null;
  const isParameter = (side: t.Node): boolean => scopes.bindingOf(side)?.kind === "parameter";
  const isInIf = parentIgnoringTypes(node, scopes).parent?.type === "IfStatement";
  const isLikelyTypo =
    flow.constants.valueOf(node.right) !== undefined ||
    (isInIf && [node.left, node.right].some(isParameter));
  return isLikelyTypo ? WARNINGS.assignmentAsCondition(rangeOf(node), "===") : null;
}

function statementWithoutEffect(node: t.Node, { scopes }: File): Diagnostic | null {
  if (node.type !== "ExpressionStatement") return null;
  const value = withoutTypes(node.expression);
  if (value.type === "BinaryExpression" && value.operator.startsWith("==")) {
    return WARNINGS.unusedComparison(rangeOf(value));
  }
  const name = isMember(value)
    ? staticKeyName(value.property, value.computed)
    : staticKeyName(value, false);
  // An export of Umix's is a function if its name has a lower-case letter, since the constants are
  // all in capitals.
  const isFunction = /[a-z]/.test(apiNameOf(value, scopes) ?? "") || functionOf(value, scopes);
  return name !== undefined && isFunction ? WARNINGS.uncalledFunction(rangeOf(value), name) : null;
}

/**
 * Warns if the result of a Umix function that returns nothing is used in a condition, a comparison
 * or a switch.
 */
function voidResultTested(node: t.Node, { scopes, flow }: File): Diagnostic | null {
  if (!isCall(node)) return null;
  const name = apiNameOf(flow.constants.resolveAlias(node.callee), scopes) ?? "";
  const hint = scopes.role.traitsOf(name).noResultHint;
  if (hint === undefined) return null;
  const isTested = (value: t.Node): boolean =>
    isCondition(value, scopes) ||
    /^(Binary|Switch)/.test(parentIgnoringTypes(value, scopes).parent?.type ?? "");
  return [node, ...readsOfResult(node, scopes)].some(isTested)
    ? WARNINGS.noResultToUse(rangeOf(node), name, hint)
    : null;
}

/**
 * Returns the uses of the variable that receives a call's result, provided that nothing else
 * assigns to that variable.
 */
function readsOfResult(call: t.Node, scopes: Scopes): t.Node[] {
  const { parent } = parentIgnoringTypes(call, scopes);
  if (parent?.type !== "VariableDeclarator" && parent?.type !== "AssignmentExpression") return [];
  const target = "id" in parent ? parent.id : parent.left;
  const others = (scopes.bindingOf(target)?.references ?? [])
    .map(({ node }) => node)
    .filter((node) => node !== target);
  return others.some((node) => isAssignmentTarget(node, scopes)) ? [] : [parent, ...others];
}

/**
 * If `node` is an `if` or a loop, returns its last and innermost body, with the statement and
 * keyword that control that body.
 */
function lastBodyOf(
  node: t.Node,
): { keyword: string; controlStatement: t.Node; body: t.Node } | null {
  if (node.type === "IfStatement") {
    const ownBody = {
      keyword: node.alternate ? "else" : "if",
      controlStatement: node,
      body: node.alternate ?? node.consequent,
    };
    return lastBodyOf(ownBody.body) ?? ownBody;
  }
  if (!/^(For|While)/.test(node.type) || !("body" in node)) return null;
  const ownBody = {
    keyword: node.type === "WhileStatement" ? "while" : "for",
    controlStatement: node,
    body: node.body as t.Node,
  };
  return lastBodyOf(ownBody.body) ?? ownBody;
}

/**
 * Warns of empty bodies and misleading indentation, by comparing each statement of a block with the
 * next.
 */
function misleadingLayout(node: t.Node, { text, scopes: { role } }: File): Diagnostic[] {
  const body = node.type === "SwitchCase" ? node.consequent : "body" in node && node.body;
  const statements: t.Node[] = Array.isArray(body) ? body : [];
  return statements.flatMap((statement, index) => {
    const lastBody = lastBodyOf(statement);
    const next = statements[index + 1];
    if (lastBody === null || lastBody.body.type === "BlockStatement") return [];
    const { keyword, controlStatement, body } = lastBody;
    if (body.type === "EmptyStatement") {
      // A loop with an empty body may do all its work in its head, so it gets a warning only if a
      // block follows it.
      const isIntentional =
        keyword !== "if" && keyword !== "else" && next?.type !== "BlockStatement";
      return isIntentional ? [] : WARNINGS.emptyBody(rangeOf(body), keyword);
    }
    if (next === undefined || next.type === "EmptyStatement") return [];
    const layout = {
      head: startOf(controlStatement),
      body: startOf(body),
      bodyEnd: endOf(body),
      next: startOf(next),
    };
    return isIndentedLikeBody(text, layout, role)
      ? WARNINGS.misleadingIndentation(rangeOf(next))
      : [];
  });
}
