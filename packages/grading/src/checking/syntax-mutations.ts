/** The slips of a hand: one token or one statement changed. */
import type { Node, Statement } from "@babel/types";
import { textOf, type Mutation, type Syntax } from "./syntax.ts";

const OTHER_OPERATORS: Record<string, string[]> = {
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
  "&&": ["||"],
  "||": ["&&"],
};

function asOperand(node: Node, text: string): string {
  const isAtom = /^(Identifier|\w+Literal|CallExpression|MemberExpression)$/.test(node.type);
  return isAtom ? textOf(text, node) : `(${textOf(text, node)})`;
}

function replacementsFor(node: Node, { text, parameter }: Syntax): string[] {
  switch (node.type) {
    case "BooleanLiteral":
      return [String(!node.value)];
    case "NumericLiteral":
      return [String(node.value + 1), String(node.value - 1)];
    case "BinaryExpression":
    case "LogicalExpression":
      return (OTHER_OPERATORS[node.operator] ?? []).map(
        (operator) => `${asOperand(node.left, text)} ${operator} ${asOperand(node.right, text)}`,
      );
    case "ExpressionStatement":
    case "ReturnStatement":
      return [";"];
    case "CallExpression":
      return parameter && node.arguments.length === 0 ? [parameter] : [];
    default:
      return [];
  }
}

/** The expression whose value a node passes on: each is a pid, in most kernels. */
function operandOf(node: Node): Node | null | undefined {
  if (node.type === "ReturnStatement") return node.argument;
  if (node.type === "AssignmentExpression") return node.right;
  return node.type === "CallExpression" ? node.arguments[0] : null;
}

function swaps(statements: readonly Statement[], text: string): Mutation[] {
  return statements.flatMap((first, index) => {
    const second = statements[index + 1];
    if (second === undefined) return [];
    const span = { start: first.start, end: second.end };
    const by = `${textOf(text, second)}\n${textOf(text, first)}`;
    const description = `${textOf(text, first)} swapped with the next statement`;
    return [{ at: first, description, edits: [{ span, by }] }];
  });
}

export function syntaxMutations(node: Node, syntax: Syntax): Mutation[] {
  const { text, parameter } = syntax;
  const replace = (part: Node, by: string): Mutation => {
    const change = by === ";" ? "removed" : `becomes ${by}`;
    return {
      at: part,
      description: `${textOf(text, part)} ${change}`,
      edits: [{ span: part, by }],
    };
  };
  const mutations = replacementsFor(node, syntax).map((by) => replace(node, by));
  if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
    const tests = ["true", "false", `!(${textOf(text, node.test)})`];
    mutations.push(...tests.map((by) => replace(node.test, by)));
  }
  const operand = operandOf(node);
  if (operand && !operand.type.endsWith("Literal")) {
    const others = ["1", `${asOperand(operand, text)} + 1`, ...(parameter ? [parameter] : [])];
    mutations.push(...others.map((by) => replace(operand, by)));
  }
  if (node.type === "BlockStatement") mutations.push(...swaps(node.body, text));
  return mutations;
}
