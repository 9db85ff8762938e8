/**
 * Makes mutants: copies of a correct solution with one token or one statement changed. TypeScript
 * and C are parsed by Lezer, whose two grammars give most nodes the same names, so each mutation is
 * written once.
 */
import type { SyntaxNode } from "@lezer/common";
import { languageOf, shorten, type SourceFile } from "#umix";
import type { Judge, Mutation } from "../judge.ts";
import { childrenOf, syntaxTreeOf } from "../syntax-tree.ts";
import { safeLine } from "../text.ts";

const MAX_DESCRIPTION_LENGTH = 120;

const TOKEN_REPLACEMENTS: Partial<Record<string, string[]>> = {
  "===": ["!==", ">=", "<="],
  "==": ["!=", ">=", "<="],
  "!==": ["===", ">", "<"],
  "!=": ["==", ">", "<"],
  "<": ["<=", ">="],
  "<=": ["<", ">"],
  ">": [">=", "<="],
  ">=": [">", "<"],
  "+": ["-"],
  "-": ["+"],
  "++": ["--"],
  "--": ["++"],
  "&&": ["||"],
  "||": ["&&"],
  true: ["false"],
  false: ["true"],
};

/** Returns the node's children, apart from comments and punctuation. */
function partsOf(node: SyntaxNode): SyntaxNode[] {
  return childrenOf(node).filter(({ name }) => !/^[(){},;]$/.test(name));
}

/**
 * Returns whether the node is a value that is returned, assigned, or passed as a call's first
 * argument.
 */
function isReturnedAssignedOrFirstArgument({ name, parent, from }: SyntaxNode): boolean {
  if (!parent || !/Expression$|^(VariableName|Identifier)$/.test(name)) return false;
  if (/^Arg(ument)?List$/.test(parent.name)) return partsOf(parent)[0]?.from === from;
  return (
    /^(ReturnStatement|AssignmentExpression)$/.test(parent.name) &&
    partsOf(parent).at(-1)?.from === from
  );
}

function replacementsFor(node: SyntaxNode, text: string): string[] {
  if (node.name === "Number")
    return /^\d+$/.test(text) ? [1, -1].map((step) => `(${Number(text) + step})`) : [];
  if (/Op$|^(BooleanLiteral|True|False)$/.test(node.name)) return TOKEN_REPLACEMENTS[text] ?? [];
  if (/^(Expression|Return)Statement$/.test(node.name)) return [";"];
  const isCondition =
    /^(ParenthesizedExpression|ConditionClause)$/.test(node.name) &&
    node.parent?.name === "IfStatement";
  if (isCondition) return ["(1)", "(0)", `(!${text})`];
  return isReturnedAssignedOrFirstArgument(node) ? ["1", `(${text}) + 1`] : [];
}

function* mutationsIn(node: SyntaxNode, source: string): Generator<Mutation> {
  const textOf = ({ from, to }: SyntaxNode): string => source.slice(from, to);
  const mutation = (
    from: number,
    to: number,
    replacement: string,
    description: string,
  ): Mutation => ({
    line: source.slice(0, from).split("\n").length,
    description,
    text: source.slice(0, from) + replacement + source.slice(to),
  });
  for (const replacement of replacementsFor(node, textOf(node))) {
    const contextSuffix = node.parent && /Op$/.test(node.name) ? ` in ${textOf(node.parent)}` : "";
    yield mutation(
      node.from,
      node.to,
      replacement,
      `${textOf(node)}${contextSuffix} ${replacement === ";" ? "removed" : `becomes ${replacement}`}`,
    );
  }
  const children = partsOf(node);
  for (const [index, child] of children.entries()) {
    const next = /^(Block|CompoundStatement)$/.test(node.name) ? children[index + 1] : undefined;
    if (next) {
      yield mutation(
        child.from,
        next.to,
        `${textOf(next)}\n${textOf(child)}`,
        `${textOf(child)} swapped with the next statement`,
      );
    }
    yield* mutationsIn(child, source);
  }
}

export function mutantsOf(solution: SourceFile, judge: Judge): Mutation[] {
  const topNode = syntaxTreeOf(languageOf(solution.name), solution.text);
  const byText = new Map<string, Mutation>();
  for (const mutation of [
    ...mutationsIn(topNode, solution.text),
    ...(judge.mutationsOf?.(solution) ?? []),
  ]) {
    const description = safeLine(
      shorten(mutation.description.replace(/\s+/g, " "), MAX_DESCRIPTION_LENGTH),
    );
    if (mutation.text !== solution.text && !byText.has(mutation.text))
      byText.set(mutation.text, { ...mutation, description });
  }
  return [...byText.values()].sort((one, other) => one.line - other.line);
}
