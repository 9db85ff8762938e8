/**
 * Lists statements that a student may have left out: copies and variations of the file's own
 * statements, assignments, calls and jumps.
 */
import { tokensOf } from "#umix";
import { groupBy } from "../grouping.ts";
import { Memo } from "../memo.ts";
import type { Block, Slot } from "../source/outline.ts";
import {
  cellNameOf,
  isConstantName,
  isJump,
  isName,
  operandsIn,
  renamed,
} from "../source/operands.ts";
import { deduplicated, likeliest, scaled, withWeight, type Phrase } from "./phrase.ts";
import type { Values } from "./values.ts";
import {
  distinct,
  isGetter,
  scopeOf,
  type Quotation,
  type Use,
  type Vocabulary,
} from "./vocabulary.ts";

/**
 * Statements with more characters than this are not copied, since they are seldom left out by
 * accident.
 */
const LONGEST_COPY = 120;

/** Only this many of the likeliest statements are kept for one scope. */
const MOST_STATEMENTS = 500;
const MOST_TARGETS = 40;
const MOST_JUMPS = 60;

const PARKED = "$parked";

const OPPOSITES: Partial<Record<string, string>> = {
  "++": "--",
  "--": "++",
  "+=": "-=",
  "-=": "+=",
};

function isSelfAssignment(statement: string): boolean {
  const [target, value] = statement.split(" = ");
  return `${target};` === value;
}

const squeezed = (text: string): string => text.replace(/\s/g, "");

/** Returns whether the file passes one and the same argument to both functions, as to Wait and Signal. */
function arePaired({ uses }: Vocabulary, one: string, other: string): boolean {
  const argumentsOf = (callee: string): string[] =>
    uses.flatMap(({ shape, text }) =>
      shape === `${callee}()` ? squeezed(text).slice(callee.length) : [],
    );
  const others = argumentsOf(other);
  return argumentsOf(one).some(
    (text) => text !== "()" && (others.length === 0 || others.includes(text)),
  );
}

/**
 * Returns the statements that would undo this one, such as `n--` for `n++` or Signal for Wait. A
 * counterpart weighs more if the file has fewer of it than of the statement.
 */
function counterpartsOf(vocabulary: Vocabulary, text: string): Phrase[] {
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
    ...tokens.flatMap((token) => (OPPOSITES[token] ? renamed(text, token, OPPOSITES[token]) : [])),
    ...partners.map((other) => renamed(text, callee, other)),
  ];
  const source = squeezed(outline.text);
  const countOf = (statement: string): number => source.split(squeezed(statement)).length;
  return counterparts.map((other) => ({
    text: other,
    weight: countOf(other) < countOf(text) ? 4 : 1,
  }));
}

/** Returns the statement as it would be for another field or table, as for `tail` in place of `head`. */
function analoguesOf(vocabulary: Vocabulary, { text, from }: Quotation): Phrase[] {
  const tokens = tokensOf(text);
  const [operand, argument] = operandsIn(text, tokens);
  const subject = operand?.isCall ? argument : operand;
  if (subject === undefined) return [];
  const name = cellNameOf(subject.shape);
  const asField = subject.shape.includes(".");
  const others = asField
    ? vocabulary.fieldsAfter(subject.shape.slice(0, subject.shape.lastIndexOf(".")))
    : vocabulary.variablesLike(name, from);
  return others
    .filter((other) => other !== name)
    .flatMap((other) => {
      const weight = 0.1 + 0.7 * vocabulary.kinship.fit(name, other);
      const analogue = { text: renamed(text, name, other, asField), weight };
      if (!tokens.some((token) => token.text === other)) return [analogue];
      // The statement has both names, so swapping them is tried too, as for `next` and `prev` in a
      // list.
      const parked = renamed(renamed(text, name, PARKED, asField), other, name, asField);
      return [analogue, { text: renamed(parked, PARKED, other, asField), weight: 2 * weight }];
    });
}

export class MissingStatements {
  readonly #vocabulary: Vocabulary;
  readonly #quotations: (Quotation & { weight: number })[] = [];
  readonly #values: Values;
  /** The variables and fields to which the file applies `+=` or `-=`. */
  readonly #sums: Set<string>;
  readonly #truthValues: Phrase[];
  readonly #byScope = new Memo<string, Phrase[]>();
  /** For each variable, field or function, the places where the file writes or calls it. */
  readonly #counts: Map<string, unknown[]>;

  constructor(vocabulary: Vocabulary, values: Values) {
    this.#vocabulary = vocabulary;
    this.#values = values;
    const { language, text: source } = vocabulary.outline;
    const literals = language === "c" ? [] : ["true", "false", "null"];
    this.#truthValues = withWeight(
      literals.filter((literal) => source.includes(literal)),
      0.7,
    );
    const summed = vocabulary.uses.filter(({ text, from }) =>
      [`${text} +=`, `${text} -=`].some((start) => from.text.includes(start)),
    );
    this.#sums = new Set(summed.map(({ shape }) => cellNameOf(shape)));
    // A variable that is passed to setjmp, or by its address, may be written by the callee.
    const mayBeWritten = ({ text, from }: Use): boolean =>
      from.text.includes(`&${text}`) || from.text.includes("setjmp");
    const actions = vocabulary.uses.filter(
      (use) => use.isWritten || use.isCall || mayBeWritten(use),
    );
    this.#counts = groupBy(actions, ({ shape }) => cellNameOf(shape));
    for (const { statements, gaps } of vocabulary.outline.blocks) {
      for (const [index, { text, declares, slot }] of statements.entries()) {
        const isGuard = text.startsWith("if") && !/\b(?:break|continue|goto)\b/.test(text);
        if (declares.length > 0 || text.length > LONGEST_COPY || text.includes("//")) continue;
        if ((slot === null && !isGuard) || vocabulary.prints(text) || isJump(text)) continue;
        const quotation = { text, from: gaps[index] as Slot };
        const forms = isGuard
          ? [{ text, weight: 0.8 }]
          : [
              { text, weight: 2 },
              ...counterpartsOf(vocabulary, text),
              ...analoguesOf(vocabulary, quotation),
            ];
        for (const form of forms) {
          const need = isGuard ? 1 : this.#needOf(operandsIn(form.text)[0]?.shape);
          this.#quotations.push({
            from: quotation.from,
            text: form.text,
            weight: form.weight * need,
          });
        }
      }
    }
  }

  /** Returns the statements that could be inserted at `gap`, which is in `block`. */
  at(gap: Slot, block: Block): Phrase[] {
    const anywhere = this.#byScope.get(scopeOf(gap), () => {
      const copies = this.#quotations.flatMap((quotation) =>
        scaled(this.#vocabulary.adapt(quotation, gap), quotation.weight),
      );
      const all = [...copies, ...this.#assignments(gap), ...this.#calls(this.#values.at(gap))];
      return likeliest(
        deduplicated(all).filter(({ text }) => !isSelfAssignment(text)),
        MOST_STATEMENTS,
      );
    });
    return [...anywhere, ...likeliest(this.#jumps(gap, block, this.#values.at(gap)), MOST_JUMPS)];
  }

  /**
   * Returns a weight for a new write or call of `shape`. It is highest if the file never writes or
   * calls it, since that is then probably what is missing.
   */
  #needOf(shape: string | undefined): number {
    if (shape === undefined) return 1;
    const { routines, slots } = this.#vocabulary.outline;
    if (routines.some(({ parameters }) => parameters.includes(shape))) return 0.3;
    if (slots.some(({ name, routine }) => name === shape && routine !== null)) return 0.7;
    return [3, 1.3][this.#counts.get(cellNameOf(shape))?.length ?? 0] ?? 1;
  }

  #targetsAt(gap: Slot): (Phrase & { shape: string })[] {
    const vocabulary = this.#vocabulary;
    const shapes = new Map<string, string>();
    const forms = vocabulary.distinctUses.flatMap((cell) => {
      const { shape, text, isCall, from } = cell;
      const isOwn = from.routine === gap.routine;
      if (isCall || isConstantName(text) || (!isOwn && from.locals.includes(text))) return [];
      if (isName(text) && vocabulary.tailsOf(text).some((tail) => tail.startsWith("["))) return [];
      const adapted = vocabulary
        .adapt(cell, gap)
        .filter((form) => !isName(text) || form.text === text);
      for (const form of adapted) shapes.set(form.text, shape);
      return scaled(adapted, (isOwn ? 1 : 0.7) * this.#needOf(shape));
    });
    const targets = likeliest(deduplicated(forms), MOST_TARGETS);
    return targets.map((target) => ({ ...target, shape: shapes.get(target.text) as string }));
  }

  #assignments(gap: Slot): Phrase[] {
    return this.#targetsAt(gap).flatMap(({ text: target, weight, shape }) => {
      // Another field of the same record is a likely value.
      const record = target.slice(
        0,
        Math.max(target.lastIndexOf("."), target.lastIndexOf("->"), 0),
      );
      const fitting = this.#vocabulary
        .fitting(target, this.#values.at(gap))
        .filter(({ text }) => text !== target)
        .flatMap((value) =>
          scaled([value], record !== "" && value.text.startsWith(record) ? 2 : 1),
        );
      const successors = this.#vocabulary.sizes.map((size) => `(${target} + 1) % ${size}`);
      const values = [...this.#values.assignedTo(shape, gap), ...fitting, ...this.#truthValues];
      const plain = deduplicated([...values, ...withWeight(successors, 0.4)])
        .filter(({ text }) => text !== target)
        .map((value) => ({ text: `${target} = ${value.text};`, weight: value.weight }));
      const added = fitting
        .filter(({ text }) => !/^-?\d/.test(text))
        .flatMap(({ text, weight: own }) =>
          withWeight(
            [`${target} += ${text};`, `${target} -= ${text};`],
            own * (this.#sums.has(cellNameOf(shape)) ? 2 : 0.4),
          ),
        );
      return scaled(
        [...plain, ...added, ...withWeight([`${target}++;`, `${target}--;`], 0.8)],
        weight * 0.4,
      );
    });
  }

  #calls(values: readonly Phrase[]): Phrase[] {
    return [...this.#vocabulary.arities]
      .flatMap(([name, arity]): Phrase[] => {
        if (isGetter(name)) return [];
        const need = this.#needOf(`${name}()`);
        if (arity === 0) return [{ text: `${name}();`, weight: 0.8 * need }];
        const calls = values.map(({ text, weight }) => ({ text: `${name}(${text});`, weight }));
        return arity === 1 ? scaled(calls, 0.4 * need) : [];
      })
      .concat(this.#olderCalls(values));
  }

  /**
   * Returns calls with one argument of routines such as Block, which took a pid in the older
   * editions of the assignment.
   */
  #olderCalls(values: readonly Phrase[]): Phrase[] {
    const { arities, outline } = this.#vocabulary;
    const callees = [...arities].filter(
      ([name, arity]) => arity === 0 && !isGetter(name) && !outline.text.includes(name),
    );
    const locals = outline.language === "c" ? values.filter(({ weight }) => weight >= 0.9) : [];
    return callees.flatMap(([name]) =>
      withWeight(
        locals.map(({ text }) => `${name}(${text});`),
        0.6,
      ),
    );
  }

  #jumps(gap: Slot, { canBreak, gaps, parent }: Block, values: readonly Phrase[]): Phrase[] {
    const vocabulary = this.#vocabulary;
    const returned = vocabulary.outline.slots.flatMap(({ text, routine, role }) =>
      routine === gap.routine && role === "statement" && text.startsWith("return") ? text : [],
    );
    const givesValue = gap.routine?.givesValue === true;
    const results = values.map(({ text, weight }) => ({ text: `return ${text};`, weight }));
    const returns = givesValue ? results : withWeight(["return;"], 1.5);
    const isLast = gap === gaps.at(-1);
    const endings = [...returns, ...withWeight(canBreak ? ["break;"] : [], 1.5)];
    if (parent !== null || isLast) return isLast ? endings : [];
    // Between a function's outermost statements, what is missing may be a guard that returns early.
    const refusals = givesValue
      ? distinct(["return -1;", "return 0;", ...returned]).slice(0, 2)
      : ["return;"];
    const tests = [
      ...this.#values.conditionsAt(gap),
      ...scaled(this.#values.comparisonsAt(gap), 0.3),
    ];
    return tests.flatMap(({ text, weight }) =>
      withWeight(
        refusals.map((refusal) => `if (${text}) ${refusal}`),
        weight * 0.15,
      ),
    );
  }
}
