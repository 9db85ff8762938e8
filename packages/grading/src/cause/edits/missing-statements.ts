/**
 * Lists statements that a student may have left out: copies and variations of the file's own
 * statements, assignments, calls and jumps. A gap is the place between two statements. A shape is
 * an operand without its indexes, such as `table[].next`.
 */
import { Memo } from "../memo.ts";
import { isJump, operandsIn } from "../source/operands.ts";
import type { Block, Slot, Statement } from "../source/outline.ts";
import { MissingAssignments } from "./missing-assignments.ts";
import { jumpsAt } from "./missing-jumps.ts";
import { OmissionWeights } from "./omission-weights.ts";
import { deduplicated, topByWeight, scaled, withWeight, type Snippet } from "./snippet.ts";
import type { CandidateExpressions } from "./candidate-expressions.ts";
import { analoguesOf, counterpartsOf } from "./variations.ts";
import { isGetter, scopeKeyOf, type Excerpt, type Vocabulary } from "./vocabulary.ts";

/**
 * Statements with more characters than this are not copied, since they are seldom left out by
 * accident.
 */
const MAX_COPIED_LENGTH = 120;
/** Only this many of the likeliest statements are kept for each set of visible variables. */
const MAX_STATEMENTS = 250;
/** Only this many of the likeliest jump statements are tried at each gap. */
const MAX_JUMPS = 30;
/**
 * A missing call of one of the student's own functions is weighted this many times higher than a
 * missing call of a Umix routine.
 */
const HELPER_CALL_FACTOR = 2.5;
/** The weight of a local variable as a candidate expression. Other candidates weigh less. */
const LOCAL_VARIABLE_WEIGHT = 0.9;

function isSelfAssignment(statement: string): boolean {
  const [target, value] = statement.split(" = ");
  return `${target};` === value;
}

export class MissingStatements {
  readonly #vocabulary: Vocabulary;
  readonly #values: CandidateExpressions;
  readonly #omissionWeights: OmissionWeights;
  readonly #assignments: MissingAssignments;
  /**
   * The file's own statements and their variations, before they are rewritten to use the variables
   * that are in scope at a gap.
   */
  readonly #excerpts: (Excerpt & Snippet)[];
  readonly #byScope = new Memo<string, Snippet[]>();

  constructor(vocabulary: Vocabulary, values: CandidateExpressions) {
    this.#vocabulary = vocabulary;
    this.#values = values;
    this.#omissionWeights = new OmissionWeights(vocabulary);
    this.#assignments = new MissingAssignments(vocabulary, values, this.#omissionWeights);
    this.#excerpts = vocabulary.outline.blocks.flatMap(({ statements, gaps }) =>
      statements.flatMap((statement, index) => {
        const sourceSlot = gaps[index] as Slot;
        return this.#formsOf(statement, sourceSlot).map((form) => ({ ...form, sourceSlot }));
      }),
    );
  }

  /** Returns the statements that could be inserted at `gap`, which is in `block`. */
  candidatesAt(gap: Slot, block: Block): Snippet[] {
    return [
      ...this.#byScope.get(scopeKeyOf(gap), () => this.#candidatesForScope(gap)),
      ...this.#assignments.forOtherFields(block, gap),
      ...topByWeight(jumpsAt(this.#vocabulary, this.#values, gap, block), MAX_JUMPS),
    ];
  }

  /** Returns the statement and its variations, if they are worth copying to other places. */
  #formsOf({ text, declaredNames, slot }: Statement, from: Slot): Snippet[] {
    const vocabulary = this.#vocabulary;
    if (declaredNames.length > 0 || text.length > MAX_COPIED_LENGTH || text.includes("//"))
      return [];
    if (text.startsWith("if"))
      return /\b(?:break|continue|goto)\b/.test(text) ? [] : [{ text, weight: 0.8 }];
    if (slot === null || vocabulary.isPrintCall(text) || isJump(text)) return [];
    const forms = [
      { text, weight: 2 },
      ...counterpartsOf(vocabulary, text),
      ...analoguesOf(vocabulary, { text, sourceSlot: from }),
    ];
    return forms.flatMap((form) => {
      const [firstOperand] = operandsIn(form.text);
      return firstOperand
        ? scaled([form], this.#omissionWeights.weightFor(firstOperand.shape))
        : form;
    });
  }

  #candidatesForScope(gap: Slot): Snippet[] {
    const vocabulary = this.#vocabulary;
    const copies = this.#excerpts.flatMap((excerpt) =>
      scaled(vocabulary.adapt(excerpt, gap), excerpt.weight),
    );
    const values = this.#values.at(gap);
    const calls = [...this.#calls(values), ...this.#oldEditionCalls(values)];
    const all = [
      ...vocabulary.unused.boostReaders([...copies, ...calls], gap),
      ...this.#assignments.candidatesAt(gap),
    ];
    return topByWeight(deduplicated(all), MAX_STATEMENTS).filter(
      ({ text }) => !isSelfAssignment(text),
    );
  }

  #calls(values: readonly Snippet[]): Snippet[] {
    const { arities, helpers } = this.#vocabulary;
    return [...arities].flatMap(([name, arity]): Snippet[] => {
      if (isGetter(name) || arity > 1) return [];
      const callWeight =
        this.#omissionWeights.weightFor(`${name}()`) * (helpers.has(name) ? HELPER_CALL_FACTOR : 1);
      if (arity === 0)
        return [{ text: `${name}();`, weight: (helpers.has(name) ? 1.6 : 0.8) * callWeight }];
      return values.map(({ text, weight }) => ({
        text: `${name}(${text});`,
        weight: 0.4 * callWeight * weight,
      }));
    });
  }

  /**
   * Returns calls such as `Block(p)`. These routines now take no argument, but took a pid in older
   * editions of the assignment.
   */
  #oldEditionCalls(values: readonly Snippet[]): Snippet[] {
    const { arities, outline } = this.#vocabulary;
    const callees = [...arities].filter(
      ([name, arity]) => arity === 0 && !isGetter(name) && !outline.text.includes(name),
    );
    const locals =
      outline.language === "c"
        ? values.filter(({ weight }) => weight >= LOCAL_VARIABLE_WEIGHT)
        : [];
    return callees.flatMap(([name]) =>
      withWeight(
        locals.map(({ text }) => `${name}(${text});`),
        0.6,
      ),
    );
  }
}
