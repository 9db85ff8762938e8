/** Expands C macros, so that copied code cannot be disguised by defining aliases for its tokens. */
import { tokensAndDirectivesOf, type Directive, type ComparedToken } from "./tokens.ts";

interface Macro {
  /**
   * This maps each parameter's name to its position. It is null for a macro that has no parameter
   * list.
   */
  parameters: Map<string, number> | null;
  body: string[];
}

/** A token of the input that has not been checked for expansion yet. */
interface PendingToken extends ComparedToken {
  /**
   * These are the macros whose expansion produced the token. As in C, they are not expanded again
   * within it.
   */
  expandedFrom: readonly string[];
}

/**
 * Nested macros can grow a file exponentially, so expansion may add at most this many tokens, plus
 * one for each character of the file.
 */
const BASE_TOKEN_BUDGET = 20_000;
const MAX_EXPANSION_DEPTH = 16;

function macroOf({ tokenTexts, hasParameters }: Directive): Macro {
  const rest = tokenTexts.slice(2);
  if (!hasParameters) return { parameters: null, body: rest };
  const end = rest.indexOf(")");
  const names = rest.slice(1, end).filter((word) => word !== ",");
  // `...` arrives as three "." tokens. The list is reversed so that the first of them determines
  // the position of __VA_ARGS__.
  const parameters = new Map(
    names.map((name, index) => [name === "." ? "__VA_ARGS__" : name, index] as const).reverse(),
  );
  return { parameters, body: rest.slice(end + 1) };
}

class Expander {
  readonly #macros = new Map<string, Macro>();
  /** This is the unread input as a stack, with the next item last. */
  readonly #input: (PendingToken | Directive)[];
  /** The number of tokens that expansion may still add or scan. */
  #budget: number;

  constructor(source: string) {
    const items = [...tokensAndDirectivesOf(source)];
    this.#input = items
      .map((item) => ("tokenTexts" in item ? item : { ...item, expandedFrom: [] }))
      .reverse();
    this.#budget = BASE_TOKEN_BUDGET + source.length;
  }

  run(): ComparedToken[] {
    const output: ComparedToken[] = [];
    for (let item = this.#input.pop(); item !== undefined; item = this.#input.pop()) {
      if ("tokenTexts" in item) this.#applyDirective(item);
      else if (!this.#expand(item)) output.push(item);
    }
    return output;
  }

  #applyDirective(directive: Directive): void {
    const [command, name] = directive.tokenTexts;
    if (name === undefined) return;
    if (command === "define") this.#macros.set(name, macroOf(directive));
    if (command === "undef") this.#macros.delete(name);
  }

  /** If `use` is a macro, puts its expansion in front of the input and returns true. */
  #expand(use: PendingToken): boolean {
    const macro = this.#macros.get(use.text);
    if (macro === undefined) return false;
    if (use.expandedFrom.includes(use.text) || use.expandedFrom.length === MAX_EXPANSION_DEPTH)
      return false;
    // A macro that only renames a token adds no tokens, so it is expanded even when the budget is
    // spent.
    const isRenaming = macro.parameters === null && macro.body.length <= 1;
    if (!isRenaming && this.#budget <= 0) return false;
    const args = macro.parameters === null ? [] : this.#takeArguments(macro.parameters);
    if (args === null) return false;
    for (const token of this.#substitute(use, macro, args).reverse()) this.#input.push(token);
    return true;
  }

  /**
   * Consumes a macro call's parenthesised arguments. Returns null, and consumes nothing, if no
   * argument list comes next.
   */
  #takeArguments(parameters: ReadonlyMap<string, number>): PendingToken[][] | null {
    const variadicIndex = parameters.get("__VA_ARGS__");
    const args: PendingToken[][] = [];
    let argument: PendingToken[] = [];
    let depth = 0;
    for (let at = this.#input.length - 1; this.#budget > 0; at--) {
      const token = this.#input[at];
      if (token === undefined || "tokenTexts" in token) return null;
      if (depth === 0 && token.text !== "(") return null;
      this.#budget--;
      if (token.text === ")") depth--;
      if (depth === 0 && token.text === ")") {
        this.#input.length = at;
        return [...args, argument];
      }
      if (depth === 1 && token.text === "," && args.length !== variadicIndex) {
        args.push(argument);
        argument = [];
      } else if (depth > 0) argument.push(token);
      if (token.text === "(") depth++;
    }
    return null;
  }

  #substitute(
    use: PendingToken,
    { parameters, body }: Macro,
    args: PendingToken[][],
  ): PendingToken[] {
    const expandedFrom = [...use.expandedFrom, use.text];
    const tokens: PendingToken[] = [];
    let hasLeftOperand = false;
    for (const [index, text] of body.entries()) {
      if (text === "##") continue;
      if (body[index - 1] !== "##") hasLeftOperand = false;
      const argument = args[parameters?.get(text) ?? -1] ?? [
        { text, line: use.line, expandedFrom },
      ];
      const [first, ...others] = argument;
      // The operator ## pastes two tokens together. A pasted token costs its length in the budget,
      // since pasting can also grow exponentially.
      const left = hasLeftOperand && first ? (tokens.pop()?.text ?? "") : "";
      if (first) {
        tokens.push({ ...first, text: left + first.text });
        hasLeftOperand = true;
      }
      for (const token of others) tokens.push(token);
      this.#budget -= 1 + others.length + (left && first ? left.length + first.text.length : 0);
      if (this.#budget <= 0) break;
    }
    return tokens;
  }
}

/**
 * Returns the file's tokens, with macros expanded and directives left out. A token from a macro's
 * body gets the number of the line on which the macro is used.
 */
export function expandedTokensOf(source: string): ComparedToken[] {
  return new Expander(source).run();
}
