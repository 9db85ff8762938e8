/**
 * Lowers the simple statements, and passes each of the others to the file for its construct. Before
 * a statement, the emitted code stores the statement's site (an index in the table of source
 * positions) in `$f.at`. `$f` is the current frame, and `$` is the runtime.
 *
 *     throw x;    $f.at = 1; throw $.recordThrowSite(x);
 */
import type * as t from "@babel/types";
import { isTypeOnly } from "../syntax-tree.ts";
import { lowerStatements } from "./block.ts";
import { lowerIf, lowerSwitch } from "./branches.ts";
import { lowerClass } from "./class.ts";
import { lowerExpression, lowerForEffect } from "./expression.ts";
import { lowerBreakOrContinue, lowerLabelled, lowerReturn } from "./jumps.ts";
import { lowerDoWhile, lowerFor, lowerForIn, lowerForOf, lowerWhile } from "./loops.ts";
import type { Lowering } from "./lowering.ts";
import { assignPattern } from "./pattern.ts";
import { recordStatement } from "./recording.ts";
import { lowerThrow, lowerTry } from "./try.ts";
import { isInlinedEnum, lowerEnum, lowerNamespace } from "./typescript.ts";
import { initialise } from "./variables.ts";

/**
 * Lowers one statement. `labels` are the labels written in front of it, which a `continue` inside
 * it may name.
 */
export function lowerStatement(node: t.Node, lowering: Lowering, labels: string[] = []): void {
  if (isTypeOnly(node) || isHoistedOrEmpty(node)) return;
  if (node.type !== "BlockStatement") lowering.emitPosition(node);
  if (!isContainerStatement(node)) recordStatement(lowering);
  switch (node.type) {
    case "ExpressionStatement":
      return lowerForEffect(node.expression, lowering);
    case "VariableDeclaration":
      return lowerDeclarations(node, lowering);
    case "ClassDeclaration": {
      const value = lowerClass(node, lowering);
      return node.id ? initialise(node.id, value, lowering) : undefined;
    }
    case "BlockStatement":
      return lowerStatements(node, node.body, lowering);
    case "IfStatement":
      return lowerIf(node, lowering);
    case "SwitchStatement":
      return lowerSwitch(node, lowering);
    case "WhileStatement":
      return lowerWhile(node, labels, lowering);
    case "DoWhileStatement":
      return lowerDoWhile(node, labels, lowering);
    case "ForStatement":
      return lowerFor(node, labels, lowering);
    case "ForInStatement":
      return lowerForIn(node, labels, lowering);
    case "ForOfStatement":
      return lowerForOf(node, labels, lowering);
    case "LabeledStatement":
      return lowerLabelled(node, labels, lowering);
    case "BreakStatement":
    case "ContinueStatement":
      return lowerBreakOrContinue(node, lowering);
    case "ReturnStatement":
      return lowerReturn(node, lowering);
    case "ThrowStatement":
      return lowerThrow(node, lowering);
    case "TryStatement":
      return lowerTry(node, lowering);
    case "TSEnumDeclaration":
      return isInlinedEnum(node) ? undefined : lowerEnum(node, lowering);
    case "TSModuleDeclaration":
      return lowerNamespace(node, lowering);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration ? lowerStatement(node.declaration, lowering) : undefined;
    default:
      // The first clause of a `for`, and an `export default`, can be a bare expression instead of a
      // statement.
      return lowerForEffect(node, lowering);
  }
}

/**
 * Returns whether a statement only contains other code, like a block or a loop. A recording of a
 * run has entries for the code inside such a statement, and none for the statement itself.
 */
function isContainerStatement({ type }: t.Node): boolean {
  return /^(?:(?:Block|While|DoWhile|For|Labeled|Try)Statement|Export)/.test(type);
}

function isHoistedOrEmpty({ type }: t.Node): boolean {
  return /^(FunctionDeclaration|EmptyStatement|DebuggerStatement|ExportAll|(TS)?Import)/.test(type);
}

function lowerDeclarations(
  { declarations, kind }: t.VariableDeclaration,
  lowering: Lowering,
): void {
  for (const { id, init } of declarations) {
    const name = id.type === "Identifier" ? id.name : undefined;
    if (init) assignPattern(id, lowerExpression(init, lowering, name), lowering);
    else if (kind !== "var") assignPattern(id, "undefined", lowering);
  }
}
