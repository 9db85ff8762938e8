/**
 * Lists edits of a student's file that change a declaration or a keyword, or swap two compound
 * statements. Most edits are compiled together and selected at run time, but each of these must be
 * compiled separately. An edit's weight is how likely it is to fix the failure.
 */
import { tokensOf } from "#umix";
import type { Block, Outline, Statement } from "../source/outline.ts";
import { closingBracketOf, identifiersIn } from "../source/operands.ts";
import type { Replacement, Edit } from "./edit.ts";
import type { Vocabulary } from "./vocabulary.ts";

type DeclarationEdit = Omit<Edit, "family">;

const insertionAt = (offset: number, text: string): Replacement => ({
  at: { from: offset, to: offset },
  text,
});

/**
 * Returns the replacements that turn a local variable into one that all calls share, or null if
 * the declaration does not allow that.
 */
function replacementsToMakeStatic(
  { language }: Outline,
  declaration: Statement,
): Replacement[] | null {
  const { text, declaredNames } = declaration;
  const [name] = declaredNames;
  if (name === undefined || declaredNames.length > 1 || text.startsWith("static")) return null;
  const equals = tokensOf(text).find((token) => token.text === "=");
  const assignment = equals ? `${name} ${text.slice(equals.from)}` : "";
  if (language !== "c")
    return [insertionAt(0, `let ${name};\n`), { at: declaration, text: assignment }];
  const shared = equals
    ? `static ${text.slice(0, equals.from).trim()}; ${assignment}`
    : `static ${text}`;
  return [{ at: declaration, text: shared }];
}

/**
 * Yields edits that make a local variable static, or a static one local. Only declarations in a
 * function's outermost block are edited.
 */
function* storageEdits(
  { outline }: Vocabulary,
  { statements, parent }: Block,
): Generator<DeclarationEdit> {
  for (const declaration of statements.filter(({ declaredNames }) => declaredNames.length > 0)) {
    const { line, text, from } = declaration;
    const replacements = text.startsWith("static ")
      ? [{ at: { from, to: from + "static ".length }, text: "" }]
      : replacementsToMakeStatic(outline, declaration);
    const weight = text.startsWith("static ") ? 2 : 0.15;
    if (replacements && parent === null)
      yield { category: "declaration", line, replacements, weight };
  }
}

/** Yields edits that move a global variable into the only function that uses it. */
function* globalToLocalEdits({ outline, uses }: Vocabulary): Generator<DeclarationEdit> {
  for (const declaration of outline.declarations) {
    const { text, declaredNames, line } = declaration;
    const users = uses.filter((use) =>
      declaredNames.includes(identifiersIn(use.text)[0] as string),
    );
    const [usingFunction, ...others] = new Set(
      users.map(({ sourceSlot }) => sourceSlot.enclosingFunction),
    );
    if (!usingFunction || others.length > 0 || !users.some(({ isWritten }) => isWritten)) continue;
    const local = insertionAt(usingFunction.bodyStart, `\n${text.replace(/^static /, "")}`);
    yield {
      category: "declaration",
      line,
      replacements: [{ at: declaration, text: "" }, local],
      weight: 0.6,
    };
  }
}

/** Yields edits that exchange `if` and `while`, or remove a stray semicolon after the condition. */
function* keywordEdits({ statements }: Block): Generator<DeclarationEdit> {
  for (const { text, from, line } of statements) {
    const keyword = /^(?:if|while)\b/.exec(text)?.[0];
    if (keyword === undefined || /\b(?:else|return)\b/.test(text)) continue;
    const replacement = {
      at: { from, to: from + keyword.length },
      text: keyword === "if" ? "while" : "if",
    };
    yield {
      category: "rewrite",
      line,
      replacements: [replacement],
      weight: /Wait|Block/.test(text) ? 1 : 0.1,
    };
    const tokens = tokensOf(text);
    if (closingBracketOf(tokens, 1) !== tokens.length - 2) continue;
    // The body is an empty statement, so the next statement was probably meant to be the body.
    const semicolon = { from: from + text.length - 1, to: from + text.length };
    yield { category: "removal", line, replacements: [{ at: semicolon, text: "" }], weight: 10 };
  }
}

/**
 * Yields edits that swap two neighbouring statements. A pair is skipped if either is a simple
 * statement (one with a `slot`), because other edits already move those. A pair of declarations is
 * skipped too.
 */
function* swaps({ statements }: Block): Generator<DeclarationEdit> {
  for (const [index, second] of statements.slice(1).entries()) {
    const first = statements[index] as Statement;
    if (
      first.slot ||
      second.slot ||
      (first.declaredNames.length > 0 && second.declaredNames.length > 0)
    )
      continue;
    const replacements = [
      { at: first, text: second.text },
      { at: second, text: first.text },
    ];
    yield { category: "move", line: first.line, replacements, weight: 0.4 };
  }
}

/** Yields edits that give a `short` or `char` a wider type, in case it overflows. */
function* widenings({ language, declarations }: Outline): Generator<DeclarationEdit> {
  for (const { text, from, line } of language === "c" ? declarations : []) {
    for (const token of tokensOf(text).filter(
      (one) => one.text === "short" || one.text === "char",
    )) {
      const at = { from: from + token.from, to: from + token.to };
      yield { category: "declaration", line, replacements: [{ at, text: "long" }], weight: 0.5 };
    }
  }
}

export function* declarationEditsOf(vocabulary: Vocabulary): Generator<DeclarationEdit> {
  yield* globalToLocalEdits(vocabulary);
  yield* widenings(vocabulary.outline);
  for (const block of vocabulary.outline.blocks) {
    yield* storageEdits(vocabulary, block);
    yield* keywordEdits(block);
    yield* swaps(block);
  }
}
