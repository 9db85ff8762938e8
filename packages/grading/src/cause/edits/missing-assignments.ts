/**
 * Lists the assignment statements that a student may have left out, by pairing variables with
 * values. Each has a weight, which is its relative likelihood of being the missing statement. The
 * weights are heuristic, and matter only for ranking. A gap is the position between two statements.
 * A shape is an operand without its indexes, such as `table[].next`.
 */
import { variableOrFieldOf, isConstantName, isName, operandsIn } from "../source/operands.ts";
import type { Block, Slot } from "../source/outline.ts";
import type { OmissionWeights } from "./omission-weights.ts";
import { deduplicated, topByWeight, scaled, withWeight, type Snippet } from "./snippet.ts";
import type { CandidateExpressions } from "./candidate-expressions.ts";
import { analoguesOf } from "./variations.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** A variable, element or field that could be assigned to. */
interface Target extends Snippet {
  shape: string;
}

const MAX_TARGETS_PER_GAP = 30;
const MAX_VALUES_PER_TARGET = 12;
/** The maximum number of values that are tried on the right of `+=` and `-=`. */
const MAX_ADDENDS_PER_TARGET = 6;
/**
 * The weight of a statement that repeats another assignment in its block with a different field.
 * Such assignments come in a series when a record is filled in or copied.
 */
const SIBLING_FIELD_WEIGHT = 2.5;
const LITERAL_WEIGHT = 0.7;
const INCREMENT_WEIGHT = 0.32;
const PLAIN_ASSIGNMENT_FACTOR = 0.72;
/** The factor for a value that is another field of the record that is assigned to. */
const SAME_RECORD_FACTOR = 1.3;
/**
 * The factor for a `+=` or `-=` on a variable to which the file already applies one of those
 * operators. For any other variable, NON_ACCUMULATOR_FACTOR is used.
 */
const ACCUMULATOR_FACTOR = 0.8;
const NON_ACCUMULATOR_FACTOR = 0.08;

export class MissingAssignments {
  readonly #vocabulary: Vocabulary;
  readonly #values: CandidateExpressions;
  readonly #omissionWeights: OmissionWeights;
  /** The variables and fields to which the file applies `+=` or `-=`. */
  readonly #accumulators = new Set<string>();
  /** The variables and fields that are a jmp_buf, to which C cannot assign. */
  readonly #jumpBuffers = new Set<string>();
  /** Those of `true`, `false` and `null` that a TypeScript file mentions. */
  readonly #literals: Snippet[];

  constructor(
    vocabulary: Vocabulary,
    values: CandidateExpressions,
    omissionWeights: OmissionWeights,
  ) {
    this.#vocabulary = vocabulary;
    this.#values = values;
    this.#omissionWeights = omissionWeights;
    const { language, text: source } = vocabulary.outline;
    const literals = language === "c" ? [] : ["true", "false", "null"];
    const mentioned = literals.filter((literal) => source.includes(literal));
    this.#literals = withWeight(mentioned, LITERAL_WEIGHT);
    for (const { text, shape, sourceSlot } of vocabulary.uses) {
      if (sourceSlot.text.includes(`${text} +=`) || sourceSlot.text.includes(`${text} -=`))
        this.#accumulators.add(variableOrFieldOf(shape));
      if (shape !== "setjmp()" && shape !== "longjmp()") continue;
      const [, buffer] = operandsIn(text);
      if (buffer) this.#jumpBuffers.add(variableOrFieldOf(buffer.shape));
    }
  }

  /** Returns assignments that use the variables which are visible at `gap`. */
  candidatesAt(gap: Slot): Snippet[] {
    return this.#targetsAt(gap).flatMap((target) => {
      const weightedValues = this.#valuesFor(target.text, gap);
      const statements = [
        ...this.#plainAssignments(target, weightedValues, gap),
        ...this.#additions(target, weightedValues, gap),
        ...withWeight([`${target.text}++;`, `${target.text}--;`], INCREMENT_WEIGHT),
      ];
      return scaled(statements, target.weight);
    });
  }

  /**
   * Returns copies of the block's assignments to fields, each changed to use another field of the
   * same record.
   */
  forOtherFields({ statements }: Block, gap: Slot): Snippet[] {
    return statements.flatMap(({ text, slot }) => {
      const [target] = operandsIn(text);
      if (slot === null || !target?.isWritten || !target.shape.includes(".")) return [];
      if (!slot.locals.every((name) => gap.locals.includes(name))) return [];
      return analoguesOf(this.#vocabulary, { text, sourceSlot: slot }).flatMap((analogue) => {
        const [assignee = "", value = ""] = analogue.text.split("=");
        if (operandsIn(assignee).some(({ shape }) => this.#isJumpBuffer(shape))) return [];
        const compatibility = this.#vocabulary.valueGroups.compatibility(assignee, value);
        return { text: analogue.text, weight: SIBLING_FIELD_WEIGHT * compatibility };
      });
    });
  }

  #isJumpBuffer(shape: string): boolean {
    return this.#jumpBuffers.has(variableOrFieldOf(shape));
  }

  #targetsAt(gap: Slot): Target[] {
    const vocabulary = this.#vocabulary;
    const used = vocabulary.distinctUses.flatMap((use): Target[] => {
      const { shape, text, isCall, sourceSlot } = use;
      const isInSameFunction = sourceSlot.enclosingFunction === gap.enclosingFunction;
      if (isCall || isConstantName(text) || (!isInSameFunction && sourceSlot.locals.includes(text)))
        return [];
      if (isName(text) && vocabulary.accessSuffixesOf(text).some((tail) => tail.startsWith("[")))
        return [];
      const forms = vocabulary
        .adapt(use, gap)
        .filter((form) => !isName(text) || form.text === text);
      return scaled(forms, isInSameFunction ? 1 : 0.5).map((form) => ({ ...form, shape }));
    });
    const fields = vocabulary.recordsAt(gap).flatMap(({ text, shape, selector }) =>
      vocabulary.fieldsAfter(shape).map((field): Target => ({
        text: text + selector + field,
        shape: `${shape}.${field}`,
        weight: 1,
      })),
    );
    const targets = [...used, ...fields]
      .filter(({ shape }) => !this.#isJumpBuffer(shape))
      .map((target) => ({
        ...target,
        weight: target.weight * this.#omissionWeights.weightFor(target.shape),
      }));
    return topByWeight(deduplicated(targets), MAX_TARGETS_PER_GAP);
  }

  #valuesFor(target: string, gap: Slot): Snippet[] {
    const others = this.#values.at(gap).filter(({ text }) => text !== target);
    const recordEnd = Math.max(target.lastIndexOf("."), target.lastIndexOf("->"));
    const isOfSameRecord = (text: string): boolean =>
      recordEnd > 0 && text.startsWith(target.slice(0, recordEnd));
    return this.#vocabulary.weightedByCompatibility(target, others).map(({ text, weight }) => ({
      text,
      weight: isOfSameRecord(text) ? SAME_RECORD_FACTOR * weight : weight,
    }));
  }

  #likeliestAt(gap: Slot, values: readonly Snippet[], limit: number): Snippet[] {
    return topByWeight(this.#vocabulary.unused.boostReaders(deduplicated(values), gap), limit);
  }

  #plainAssignments(
    { text: target, shape }: Target,
    weightedValues: Snippet[],
    gap: Slot,
  ): Snippet[] {
    const { sizes, valueGroups } = this.#vocabulary;
    const wrapAroundIncrements = sizes.map((size) => `(${target} + 1) % ${size}`);
    const values = [
      ...scaled(this.#values.assignedTo(shape, gap), 1.5),
      ...weightedValues,
      ...this.#literals,
      ...withWeight(wrapAroundIncrements, valueGroups.isIndex(target) ? 1.2 : 0.2),
    ];
    return this.#likeliestAt(gap, values, MAX_VALUES_PER_TARGET)
      .filter(({ text }) => text !== target)
      .map(({ text, weight }) => ({
        text: `${target} = ${text};`,
        weight: PLAIN_ASSIGNMENT_FACTOR * weight,
      }));
  }

  #additions({ text: target, shape }: Target, weightedValues: Snippet[], gap: Slot): Snippet[] {
    const addends = [...weightedValues, ...scaled(this.#values.operandsAddedTo(shape, gap), 1.5)];
    const variables = addends.filter(({ text }) => !/^-?\d/.test(text));
    const factor = this.#accumulators.has(variableOrFieldOf(shape))
      ? ACCUMULATOR_FACTOR
      : NON_ACCUMULATOR_FACTOR;
    return this.#likeliestAt(gap, variables, MAX_ADDENDS_PER_TARGET).flatMap(({ text, weight }) =>
      withWeight([`${target} += ${text};`, `${target} -= ${text};`], weight * factor),
    );
  }
}
