/**
 * Lists the `return`, `break` and `continue` statements that a student may have left out. Each has
 * a weight, which is its relative likelihood of being the missing statement. The vocabulary holds
 * the names and expressions that the student's file uses. A gap is the position between two
 * statements.
 */
import type { Block, Slot } from "../source/outline.ts";
import { scaled, withWeight, type Snippet } from "./snippet.ts";
import type { CandidateExpressions } from "./candidate-expressions.ts";
import type { Vocabulary } from "./vocabulary.ts";

function isLoopBody({ parent }: Block): boolean {
  const owner = parent?.block.statements[parent.index];
  return owner !== undefined && /^(?:for|while|do)\b/.test(owner.text);
}

/** Returns the jumps that could end the block. */
function finalJumps(
  vocabulary: Vocabulary,
  values: CandidateExpressions,
  gap: Slot,
  block: Block,
): Snippet[] {
  const { canBreak, parent, statements } = block;
  const returns = gap.enclosingFunction?.hasReturnValue
    ? values.at(gap).map(({ text, weight }) => ({ text: `return ${text};`, weight }))
    : withWeight(["return;"], 1.5);
  const hasEffect = statements.some(({ text }) => !vocabulary.isPrintCall(text));
  // A branch that only prints an error message usually goes on to return.
  const onlyPrints = parent !== null && statements.length > 0 && !hasEffect;
  // A `break` may well end a branch or a case, but hardly the body of a loop.
  const breaks = canBreak && !isLoopBody(block) ? [{ text: "break;", weight: 6 }] : [];
  const lacksResult = parent === null && gap.enclosingFunction?.hasReturnValue === true;
  return [...scaled(returns, onlyPrints || lacksResult ? 4 : 1), ...breaks];
}

/** Returns statements that check a condition and return early. */
function guards(values: CandidateExpressions, gap: Slot): Snippet[] {
  const earlyReturns = gap.enclosingFunction?.hasReturnValue
    ? ["return -1;", "return 0;"]
    : ["return;"];
  const conditions = [...values.conditionsAt(gap), ...scaled(values.comparisonsAt(gap), 0.3)];
  return conditions.flatMap(({ text, weight }) =>
    earlyReturns.map((earlyReturn) => ({
      text: `if (${text}) ${earlyReturn}`,
      weight: weight * 0.15,
    })),
  );
}

/** Returns the jumps that could be inserted at `gap`, which is in `block`. */
export function jumpsAt(
  vocabulary: Vocabulary,
  values: CandidateExpressions,
  gap: Slot,
  block: Block,
): Snippet[] {
  if (gap === block.gaps.at(-1)) return finalJumps(vocabulary, values, gap, block);
  if (block.parent === null) return guards(values, gap);
  const conditions = isLoopBody(block) ? values.conditionsAt(gap) : [];
  return conditions.map(({ text, weight }) => ({
    text: `if (${text}) continue;`,
    weight: 1.5 * weight,
  }));
}
