/**
 * Lowers blocks. Their variables are renamed and declared for the whole function, so no braces
 * remain.
 *
 *     { let y = 1; }    y$4 = 1;
 */
import type * as t from "@babel/types";
import { isTypeOnly } from "../syntax-tree.ts";
import { lowerFunctionValue } from "./function.ts";
import type { Lowering } from "./lowering.ts";
import { lowerStatement } from "./statement.ts";
import { isInlinedEnum, lowerEnum } from "./typescript.ts";
import { enterScope, initialise } from "./variables.ts";

/** Lowers a list of statements. `owner` is the node that opens their scope. */
export function lowerStatements(owner: t.Node, statements: t.Node[], lowering: Lowering): void {
  enterBlockAndHoist(owner, statements, lowering);
  for (const statement of statements) lowerStatement(statement, lowering);
}

/** Enters the block's scope, and defines its hoisted functions and constant enums. */
export function enterBlockAndHoist(owner: t.Node, statements: t.Node[], lowering: Lowering): void {
  enterScope(lowering.scopes.scopeOf(owner), lowering);
  for (const statement of statements) {
    const node = ("declaration" in statement && statement.declaration) || statement;
    if (isTypeOnly(node)) continue;
    if (node.type === "TSEnumDeclaration" && isInlinedEnum(node)) lowerEnum(node, lowering);
    if (node.type === "FunctionDeclaration" && node.id) {
      initialise(node.id, lowerFunctionValue(node, lowering), lowering);
    }
  }
}
