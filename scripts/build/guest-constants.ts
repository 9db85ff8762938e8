/**
 * esbuild turns every top-level `const` and `class` of a bundle into a `var`. V8 must then load each
 * of them at every use, and it divides at run time in `words[FUEL_ADDRESS / 4]`. This file makes
 * them constants again, in the scripts that run Umix and a student's code.
 */
import { parse } from "@babel/parser";
import { getBindingIdentifiers, traverseFast } from "@babel/types";
import type { File, Node, VariableDeclaration, VariableDeclarator } from "@babel/types";

/** Returns the target of an assignment, an increment or a loop that assigns, or else null. */
function assignmentTargetOf(node: Node): Node | null {
  if (node.type === "UpdateExpression") return node.argument;
  const assigns = ["AssignmentExpression", "ForOfStatement", "ForInStatement"].includes(node.type);
  return assigns && "left" in node ? node.left : null;
}

/** Returns the names of all variables that are assigned to, in any scope. */
function assignedNamesIn(file: File): Set<string> {
  const names = new Set<string>();
  traverseFast(file, (node) => {
    const target = assignmentTargetOf(node);
    if (target === null) return;
    for (const name of Object.keys(getBindingIdentifiers(target))) names.add(name);
  });
  return names;
}

/**
 * Returns the top-level code of a bundle with `const` for each variable that is never assigned to.
 * Numeric constants are moved to the start, because esbuild's minifier inlines only those that come
 * before all other code.
 */
export function restoreConstants(bundle: string): string {
  const file = parse(bundle, { sourceType: "module" });
  const assigned = assignedNamesIn(file);
  const textOf = (node: Node): string => bundle.slice(node.start as number, node.end as number);
  const numbers: string[] = [];
  const statements: string[] = [];

  function isConstant({ id, init }: VariableDeclarator): boolean {
    const names = Object.keys(getBindingIdentifiers(id));
    return Boolean(init) && !names.some((name) => assigned.has(name));
  }

  function addVariables({ declarations, kind }: VariableDeclaration): void {
    for (const declarator of declarations) {
      const keyword = isConstant(declarator) ? "const" : kind;
      const isNumber = keyword === "const" && declarator.init?.type === "NumericLiteral";
      (isNumber ? numbers : statements).push(`${keyword} ${textOf(declarator)};`);
    }
  }

  for (const statement of file.program.body) {
    if (statement.type === "VariableDeclaration") addVariables(statement);
    else statements.push(textOf(statement));
  }
  return [...numbers, ...statements].join("\n");
}
