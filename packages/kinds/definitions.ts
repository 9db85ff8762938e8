/**
 * Finds the functions that a file defines. The file need not compile, so the search uses only its
 * tokens, and may be wrong.
 */
import { tokensOf, type Token } from "#umix";

/** In TypeScript, the name that is defined or exported follows one of these. */
const DEFINING_WORDS = new Set(["function", "const", "let", "as"]);
/** In C, the parameters are followed by the body, or by their declarations in the old style. */
const AFTER_PARAMETERS = new Set(["{", "int", "void"]);
/**
 * The search for a closing bracket stops after this many tokens, so that the time to scan a file
 * stays linear in its length.
 */
const MAX_PARAMETER_LIST_TOKENS = 60;

/** Returns the token after the list of parameters that opens at `start`, if one opens there. */
function tokenAfterParameters(tokens: readonly Token[], start: number): Token | undefined {
  if (tokens[start]?.text !== "(") return undefined;
  let depth = 0;
  for (const [offset, { text }] of tokens
    .slice(start, start + MAX_PARAMETER_LIST_TOKENS)
    .entries()) {
    if (text === ";" || text === "{" || text === "}") return undefined;
    if (text === "(") depth++;
    if (text === ")") depth--;
    if (depth === 0) return tokens[start + offset + 1];
  }
  return undefined;
}

/** Returns the names in `wanted` that the source defines. */
export function definedNames(source: string, wanted: ReadonlySet<string>): Set<string> {
  const tokens = tokensOf(source);
  const defined = new Set<string>();
  for (const [index, { text }] of tokens.entries()) {
    if (!wanted.has(text)) continue;
    const before = tokens[index - 1];
    const after = tokenAfterParameters(tokens, index + 1);
    if (before && DEFINING_WORDS.has(before.text)) defined.add(text);
    if (after && AFTER_PARAMETERS.has(after.text)) defined.add(text);
  }
  return defined;
}
