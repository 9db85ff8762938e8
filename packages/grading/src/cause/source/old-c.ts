/**
 * Rewrites C source so that the Lezer library's C++ parser accepts it. Every character keeps its
 * offset.
 */
import { tokensOf, type Token } from "#umix";
import { closingBracketOf, isName, textAt } from "./operands.ts";

const KEYWORDS_OF_CPP =
  /\b(?:new|delete|this|class|template|try|catch|throw|private|public|operator)\b/g;

const FUNCTION_POINTER = /\b(void|int)( ?\( ?\* ?)(\w+) ?\) ?\([\w ,*]{0,40}\)/g;

/** The search for an old-style definition's body stops after this many tokens. */
const MAX_PARAMETER_TOKENS = 60;

/**
 * Returns the index of the body's `{` if declarations of parameters follow the `)` at
 * `closeParenIndex`.
 */
function bodyAfterDeclarations(tokens: readonly Token[], closeParenIndex: number): number | null {
  if (!/^\w/.test(textAt(tokens, closeParenIndex + 1))) return null;
  for (let index = closeParenIndex + 1; index < closeParenIndex + MAX_PARAMETER_TOKENS; index++) {
    const text = textAt(tokens, index);
    if (text === "{") return textAt(tokens, index - 1) === ";" ? index : null;
    if (text === "#" || text === "=" || text === "}") return null;
  }
  return null;
}

function isInDirective(text: string, { from }: Token): boolean {
  return text
    .slice(text.lastIndexOf("\n", from) + 1, from)
    .trimStart()
    .startsWith("#");
}

/**
 * Turns the declaration of a function pointer, `void (*f) ()`, into that of a plain variable. Lezer
 * would read it as a cast and a call.
 */
function withPlainPointers(text: string): string {
  return text.replace(FUNCTION_POINTER, (declaration, type: string, before: string, name: string) =>
    `${type}${before.replace(/[(*]/g, " ")}${name}`.padEnd(declaration.length),
  );
}

/**
 * Blanks the parameter declarations of an old-style (K&R) function definition, as in
 * `int f (p) int p; {`, and renames the identifiers that are keywords only in C++.
 */
export function asCpp(source: string): string {
  const text = withPlainPointers(source.replace(KEYWORDS_OF_CPP, (token) => `_${token.slice(1)}`));
  const tokens = tokensOf(text);
  let result = "";
  let copied = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.text === "{") index = closingBracketOf(tokens, index);
    if (token.text !== "(" || !isName(textAt(tokens, index - 1))) continue;
    index = closingBracketOf(tokens, index);
    const body = bodyAfterDeclarations(tokens, index);
    if (body === null || isInDirective(text, token)) continue;
    const from = (tokens[index] as Token).to;
    const to = (tokens[body] as Token).from;
    result += text.slice(copied, from) + text.slice(from, to).replace(/./g, " ");
    copied = to;
    index = body - 1;
  }
  return result + text.slice(copied);
}
