/** A kernel's syntax tree, and edits to its text. */
import { parse } from "@babel/parser";
import type { BlockStatement, Function as FunctionNode, Node, Program } from "@babel/types";

type Span = Pick<Node, "start" | "end">;

export interface Syntax {
  text: string;
  program: Program;
  /** Those of MySwitchContext, unless it is written in some unusual way. */
  body: BlockStatement | null;
  parameter: string | null;
}

export interface Mutation {
  at: Node;
  description: string;
  /** They must not overlap. */
  edits: { span: Span; by: string }[];
}

export function textOf(text: string, { start, end }: Span): string {
  return text.slice(start ?? 0, end ?? 0);
}

export function edited(text: string, { edits }: Mutation): string {
  const lastFirst = edits.toSorted((a, b) => (b.span.start ?? 0) - (a.span.start ?? 0));
  return lastFirst.reduce(
    (result, { span, by }) => result.slice(0, span.start ?? 0) + by + result.slice(span.end ?? 0),
    text,
  );
}

const isNode = (value: unknown): value is Node =>
  typeof value === "object" && value !== null && "type" in value;

export function* nodesOf(node: Node): Generator<Node> {
  yield node;
  for (const child of Object.values(node).flat()) if (isNode(child)) yield* nodesOf(child);
}

function entryPointIn(node: Node): FunctionNode | null {
  if (node.type !== "FunctionDeclaration" && node.type !== "VariableDeclarator") return null;
  if (node.id?.type !== "Identifier" || node.id.name !== "MySwitchContext") return null;
  if (node.type === "FunctionDeclaration") return node;
  const { init } = node;
  return init?.type === "ArrowFunctionExpression" || init?.type === "FunctionExpression"
    ? init
    : null;
}

export function syntaxOf(text: string): Syntax {
  const { program } = parse(text, {
    sourceType: "module",
    plugins: ["typescript"],
    attachComment: false,
    errorRecovery: true,
  });
  const entry = [...nodesOf(program)].map(entryPointIn).find((found) => found !== null);
  const parameter = entry?.params[0];
  return {
    text,
    program,
    body: entry?.body.type === "BlockStatement" ? entry.body : null,
    parameter: parameter?.type === "Identifier" ? parameter.name : null,
  };
}
