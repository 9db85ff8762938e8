/**
 * Guesses statements that a student may have left out, by varying a statement that their file does
 * have. The variations are its opposite, and the same statement for other fields. Each has a
 * weight, which is how likely it is to be the missing statement.
 */
import { tokensOf } from "#umix";
import { variableOrFieldOf, operandsIn, renamed } from "../source/operands.ts";
import type { Snippet } from "./snippet.ts";
import { isGetter, type Excerpt, type Vocabulary } from "./vocabulary.ts";

/** This stands in for one of two names while they are swapped. */
const PLACEHOLDER = "$placeholder";

const OPPOSITES = new Map([
  ["++", "--"],
  ["--", "++"],
  ["+=", "-="],
  ["-=", "+="],
]);

/** The opposite of each value that a flag is set to. */
const OPPOSITE_FLAGS = new Map([
  ["1", "0"],
  ["0", "1"],
  ["TRUE", "FALSE"],
  ["FALSE", "TRUE"],
  ["true", "false"],
  ["false", "true"],
]);

const withoutSpaces = (text: string): string => text.replace(/\s/g, "");

/**
 * Returns whether the functions may be a pair, like Wait and Signal: `one` is called with
 * arguments, and `other` is either called with the same arguments or never called.
 */
function arePaired({ uses }: Vocabulary, one: string, other: string): boolean {
  const argumentsOf = (callee: string): string[] =>
    uses.flatMap(({ shape, text }) =>
      shape === `${callee}()` ? withoutSpaces(text).slice(callee.length) : [],
    );
  const others = argumentsOf(other);
  return argumentsOf(one).some(
    (text) => text !== "()" && (others.length === 0 || others.includes(text)),
  );
}

/**
 * Returns the statements that would undo this one, such as `n--` for `n++` or Signal for Wait. Such
 * a counterpart gets a higher weight if it occurs less often in the file than the statement does.
 */
export function counterpartsOf(vocabulary: Vocabulary, text: string): Snippet[] {
  const { arities, outline } = vocabulary;
  const tokens = tokensOf(text).map((token) => token.text);
  const call = operandsIn(text).findLast(({ shape }) => arities.has(shape.slice(0, -"()".length)));
  const callee = call?.shape.slice(0, -"()".length) ?? "";
  const partners = [...arities].flatMap(([other, arity]) =>
    other !== callee &&
    arity === arities.get(callee) &&
    !isGetter(other) &&
    arePaired(vocabulary, callee, other)
      ? other
      : [],
  );
  const counterparts = [
    ...tokens.flatMap((token) => {
      const opposite = OPPOSITES.get(token);
      return opposite === undefined ? [] : renamed(text, token, opposite);
    }),
    ...partners.map((other) => renamed(text, callee, other)),
  ];
  const source = withoutSpaces(outline.text);
  const countOf = (statement: string): number => source.split(withoutSpaces(statement)).length;
  const weightedCounterparts = counterparts.map((other) => {
    if (countOf(other) >= countOf(text)) return { text: other, weight: 1 };
    return { text: other, weight: /[-+]=/.test(other) ? 2 : 4 };
  });
  return [...weightedCounterparts, ...oppositeFlagAssignmentsOf(text)];
}

/** For a statement such as `valid = 1;`, this returns `valid = 0;`. */
function oppositeFlagAssignmentsOf(statement: string): Snippet[] {
  const [target, value] = statement.replace(/;$/, "").split(" = ");
  const opposite = value === undefined ? undefined : OPPOSITE_FLAGS.get(value);
  if (opposite === undefined) return [];
  // Most variables that are set to 0 are counters and not flags.
  return [{ text: `${target} = ${opposite};`, weight: value === "0" ? 0.5 : 2 }];
}

/**
 * Returns copies of the statement that use another field or variable, such as `tail` in place of
 * `head`.
 */
export function analoguesOf(vocabulary: Vocabulary, { text, sourceSlot }: Excerpt): Snippet[] {
  const tokens = tokensOf(text);
  const [operand, argument] = operandsIn(text, tokens);
  const operandToVary = operand?.isCall ? argument : operand;
  if (operandToVary === undefined) return [];
  const name = variableOrFieldOf(operandToVary.shape);
  const asField = operandToVary.shape.includes(".");
  const others = asField
    ? vocabulary.fieldsAfter(operandToVary.shape.slice(0, operandToVary.shape.lastIndexOf(".")))
    : vocabulary.variablesLike(name, sourceSlot);
  return others
    .filter((other) => other !== name)
    .flatMap((other) => {
      const weight = 0.1 + 0.7 * vocabulary.valueGroups.compatibility(name, other);
      const analogue = { text: renamed(text, name, other, asField), weight };
      if (!tokens.some((token) => token.text === other)) return [analogue];
      // The statement has both names, so swapping them is tried too, as for `next` and `prev` in a
      // list.
      const halfSwapped = renamed(renamed(text, name, PLACEHOLDER, asField), other, name, asField);
      return [
        analogue,
        { text: renamed(halfSwapped, PLACEHOLDER, other, asField), weight: 2 * weight },
      ];
    });
}
