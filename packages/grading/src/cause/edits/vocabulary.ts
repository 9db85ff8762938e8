/**
 * Collects the names, values and conditions in the student's file. The search for a failure's cause
 * builds candidate fixes (edits) from them, since a small mistake can nearly always be fixed with
 * pieces from elsewhere in the same file. A slot is a part of the file that an edit can replace. An
 * operand is a variable, constant or call, with its indexes and fields. A shape is an operand
 * without its indexes, such as `table[].next`.
 */
import { tokensOf, type Kind, type Token } from "#umix";
import { Memo } from "../memo.ts";
import type { Outline, SourceFunction, Slot } from "../source/outline.ts";
import {
  clausesOf,
  isConstantName,
  isPrintFunction,
  operandsIn,
  renamed,
  identifiersIn,
} from "../source/operands.ts";
import type { Operand } from "../source/operands.ts";
import { Familiarity } from "./familiarity.ts";
import { ValueGroups } from "./value-groups.ts";
import type { Snippet } from "./snippet.ts";
import { UnusedValues } from "./unused-values.ts";

/** A piece of the file, with the slot from which it was taken. */
export interface Excerpt {
  text: string;
  sourceSlot: Slot;
}

/** One occurrence of an operand, with the slot that it is in. */
export interface Use extends Operand {
  sourceSlot: Slot;
}

/** An expression that the file selects a field from, such as `table[p]` in `table[p].next`. */
export interface RecordUse {
  text: string;
  shape: string;
  /** This is "." or "->". */
  selector: string;
}

/**
 * A piece of code is not reused elsewhere if more of its variables than this would have to be
 * renamed, since there would be too many combinations.
 */
const MAX_RENAMED_VARIABLES = 2;

const headOf = (shape: string): string => /^[\w$]+/.exec(shape)?.[0] ?? shape;

/** Returns what follows the first name in a shape: `[].next` in `table[].next`. */
export const accessSuffixOf = (shape: string): string => shape.slice(headOf(shape).length);

/** Returns a key that is equal for slots which can use the same variables. */
export const scopeKeyOf = ({ enclosingFunction, locals }: Slot): string =>
  `${enclosingFunction?.bodyStart} ${locals.join()}`;

const distinct = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];

export const isGetter = (name: string): boolean => /get/i.test(name);

function arityIn(declaration: string): number {
  const parameters = declaration.slice(declaration.indexOf("("), declaration.lastIndexOf(")"));
  return parameters.split(":").length - 1;
}

export class Vocabulary {
  readonly outline: Outline;
  /** Every operand outside debug output. */
  readonly uses: Use[];
  /** The names of the macros and of Umix's constants that the file mentions. */
  readonly constants: string[];
  /** The constants that the file uses as an array's size or as a modulus. */
  readonly sizes: string[];
  /** The file's conditions, split at `&&` and `||`. */
  readonly clauses: Excerpt[];
  /** Which variables hold the same sort of value, such as pids. */
  readonly valueGroups: ValueGroups;
  /** Measures how much a piece of code resembles the rest of the file. */
  readonly familiarity: Familiarity;
  /** The variables and fields that the file writes or declares, but never reads. */
  readonly unused: UnusedValues;
  /** The functions that an edit may call, with their numbers of parameters. */
  readonly arities = new Map<string, number>();
  /** The names of the file's functions, apart from its entry points. */
  readonly helpers = new Set<string>();
  readonly #globals: string[];
  /** For each name, the suffixes with which the file uses it, such as "", "[]" or "[].next". */
  readonly #accessSuffixes = new Map<string, Set<string>>();
  readonly #namesByFunction = new Map<SourceFunction | null, Set<string>>();
  readonly #variablesInCache = new Memo<string, string[]>();
  readonly #variablesLikeCache = new Memo<string, string[]>();
  readonly #fieldsAfterCache = new Memo<string, string[]>();
  readonly #renamedCache = new Memo<string, string>();
  /** The same as `uses`, but an operand that a function repeats is listed once. */
  readonly distinctUses: Use[];

  constructor(outline: Outline, kind: Kind) {
    const api = kind[kind.side];
    this.outline = outline;
    this.valueGroups = new ValueGroups(outline);
    this.familiarity = new Familiarity(outline);
    const slots = outline.slots.filter((slot) => !this.isPrintCall(slot.text));
    const declared = outline.declarations.flatMap(({ declaredNames }) => declaredNames);
    // A bare name that is not a variable or a constant is an object's key, a type or a function,
    // and is left out.
    const isOperand = ({ text, shape, sourceSlot }: Use): boolean =>
      accessSuffixOf(shape) !== "" ||
      isConstantName(text) ||
      [...sourceSlot.locals, ...declared].includes(text);
    this.uses = slots
      .flatMap((sourceSlot) =>
        operandsIn(sourceSlot.text).map((operand): Use => ({ ...operand, sourceSlot })),
      )
      .filter(isOperand);
    this.unused = new UnusedValues(this.uses, outline);
    const keyed = this.uses.map(
      (use) => [`${use.sourceSlot.enclosingFunction?.bodyStart} ${use.text}`, use] as const,
    );
    this.distinctUses = [...new Map(keyed).values()];
    this.clauses = slots
      .filter(({ role }) => role === "condition")
      .flatMap((sourceSlot) =>
        clausesOf(sourceSlot.text).map((text): Excerpt => ({ text, sourceSlot })),
      );
    for (const { shape, sourceSlot } of this.uses) {
      const names = this.#namesByFunction.get(sourceSlot.enclosingFunction) ?? new Set();
      this.#namesByFunction.set(sourceSlot.enclosingFunction, names.add(headOf(shape)));
      const suffixes = this.#accessSuffixes.get(headOf(shape)) ?? new Set();
      this.#accessSuffixes.set(headOf(shape), suffixes.add(accessSuffixOf(shape)));
    }

    const mentioned = new Set(identifiersIn(outline.text));
    const macros = outline.slots.flatMap(({ role, name }) =>
      role === "macro" ? (name ?? []) : [],
    );
    const used = this.uses.map(({ shape }) => shape).filter(isConstantName);
    const provided = Object.keys(api.constants).filter((name) => mentioned.has(name));
    this.constants = distinct([
      ...macros,
      ...declared.filter(isConstantName),
      ...used,
      ...provided,
    ]);
    const isSize = (name: string): boolean =>
      ["% ", "%", "[", "Array("].some((sign) => outline.text.includes(sign + name));
    this.sizes = this.constants.filter(isSize);
    this.#globals = declared.filter((name) => !isConstantName(name));

    for (const { name, ts, isAllowedInDeadCode, prints, isBuiltinSolution } of api.calls) {
      // A call that has no parameters, returns a number and is not a getter, such as Fork, is
      // offered only if the file already mentions it.
      const isUnneeded =
        !mentioned.has(name) && !isGetter(name) && ts?.endsWith("(): number") === true;
      const isInScope = outline.language === "c" || mentioned.has(name);
      if (
        ts &&
        isInScope &&
        !prints &&
        !isBuiltinSolution &&
        (!isAllowedInDeadCode || arityIn(ts) === 0) &&
        !isUnneeded
      )
        this.arities.set(name, arityIn(ts));
    }
    for (const { name, parameters } of outline.functions) {
      const isCalled = this.#accessSuffixes.has(name ?? "");
      if (name === null) continue;
      const isHelper =
        name !== "Main" && kind.entryPoints.every((entryPoint) => entryPoint.name !== name);
      if (isHelper) this.helpers.add(name);
      // The functions of a student's thread package may call one another. For example, the code
      // that starts a thread calls MyExitThread.
      const isPackageFunction =
        kind.side === "program" && name !== "Main" && !name.includes("Init");
      if (isHelper || isCalled || isPackageFunction) this.arities.set(name, parameters.length);
    }
  }

  /** Returns whether the text is a call that prints debug output. */
  isPrintCall(text: string): boolean {
    return isPrintFunction(headOf(text));
  }

  /** Returns the shapes in which the name is used, without the name: "", "[]" or "[].next". */
  accessSuffixesOf(name: string): string[] {
    return [...(this.#accessSuffixes.get(name) ?? [])];
  }

  /** Returns whether the file never indexes the name, calls it or selects a field from it. */
  isScalar(name: string): boolean {
    return this.accessSuffixesOf(name).every((suffix) => suffix === "");
  }

  variablesAt({ locals }: Slot): string[] {
    return distinct([...locals, ...this.#globals]);
  }

  /** Returns the other variables at `slot` that are used as `name` is, and so may have its type. */
  variablesLike(name: string, slot: Slot): string[] {
    const suffixes = this.accessSuffixesOf(name).filter((suffix) => suffix !== "");
    const isLike = (other: string): boolean =>
      suffixes.length === 0
        ? this.isScalar(other)
        : this.accessSuffixesOf(other).some((suffix) => suffixes.includes(suffix));
    return this.#variablesLikeCache.get(`${name} ${scopeKeyOf(slot)}`, () =>
      this.variablesAt(slot).filter((other) => other !== name && isLike(other)),
    );
  }

  /**
   * Returns the records whose fields are used in the function that contains `slot`. A record is
   * left out if its expression has a local that is not visible at `slot`.
   */
  recordsAt(slot: Slot): RecordUse[] {
    const records = this.distinctUses.flatMap(
      ({ text, shape, sourceSlot, isCall }): RecordUse[] => {
        if (
          sourceSlot.enclosingFunction !== slot.enclosingFunction ||
          isCall ||
          !shape.includes(".") ||
          !/\w$/.test(shape)
        )
          return [];
        const isHidden = (name: string): boolean =>
          sourceSlot.locals.includes(name) && !slot.locals.includes(name);
        if (identifiersIn(text).some(isHidden)) return [];
        const selector = tokensOf(text).at(-2) as Token;
        return [
          {
            text: text.slice(0, selector.from),
            shape: shape.slice(0, shape.lastIndexOf(".")),
            selector: selector.text,
          },
        ];
      },
    );
    return [...new Map(records.map((record) => [record.text, record])).values()];
  }

  /** Returns the fields that follow `prefix` in some shape. The prefix is a shape too. */
  fieldsAfter(prefix: string): string[] {
    return this.#fieldsAfterCache.get(prefix, () => this.#findFieldsAfter(prefix));
  }

  #findFieldsAfter(prefix: string): string[] {
    const directUses = this.uses.filter(({ shape }) => shape.startsWith(`${prefix}.`));
    const fields = directUses.map(({ shape }) => headOf(shape.slice(prefix.length + 1)));
    // Another path that leads to one of these fields, such as a pointer, probably leads to the same
    // type of record, so its fields are added.
    const relatedPaths = this.uses
      .map(({ shape }) => shape.split("."))
      .filter((parts) => parts.length > 1 && fields.includes(headOf(parts.at(-1) as string)))
      .map((parts) => `${parts.slice(0, -1).join(".")}.`);
    const relatedFields = distinct(relatedPaths).flatMap((start) =>
      this.uses.flatMap(({ shape }) =>
        shape.startsWith(start) ? headOf(shape.slice(start.length)) : [],
      ),
    );
    return distinct([...fields, ...relatedFields]);
  }

  /**
   * A snippet's weight is how likely it is to be the right fix. This method lowers the weights of
   * values that seem to mean something other than `variable` does, such as a count in place of a
   * pid.
   */
  weightedByCompatibility(variable: string, values: readonly Snippet[]): Snippet[] {
    return values.map(({ text, weight }) => ({
      text,
      weight: weight * this.valueGroups.compatibility(variable, text),
    }));
  }

  /**
   * Returns the forms that a piece of the file can take if it is copied to `slot`. It is kept as it
   * is if its variables are visible there. Further forms have its locals or its indexes replaced by
   * variables of the slot's function, or by globals that hold the same sort of value.
   */
  adapt({ text, sourceSlot }: Excerpt, slot: Slot): Snippet[] {
    const names = this.#variablesInCache.get(text, () => distinct(identifiersIn(text)));
    const missing = names.filter(
      (name) => sourceSlot.locals.includes(name) && !slot.locals.includes(name),
    );
    if (missing.length > MAX_RENAMED_VARIABLES) return [];
    let forms: Snippet[] = [{ text, weight: 1 }];
    for (const name of missing)
      forms = forms.flatMap((form) => this.#renamings(form, name, slot, 1));
    if (missing.length > 0) return forms;
    const isRenamable = (name: string): boolean =>
      sourceSlot.locals.includes(name) || text.includes(`[${name}]`);
    const original = { text, weight: 1 };
    const others = names
      .filter(isRenamable)
      .flatMap((name) => this.#renamings(original, name, slot, 0.4));
    return [original, ...others];
  }

  /**
   * Returns the snippet with `name` replaced by each similar variable. `weightFactor` scales the
   * weights.
   */
  #renamings({ text, weight }: Snippet, name: string, slot: Slot, weightFactor: number): Snippet[] {
    const namesInFunction = this.#namesByFunction.get(slot.enclosingFunction);
    return this.variablesLike(name, slot).flatMap((other) => {
      const compatibility = this.valueGroups.compatibility(name, other);
      const isLocal = slot.locals.includes(other);
      if (!isLocal && !namesInFunction?.has(other) && compatibility < 1) return [];
      return {
        text: this.#renamedCache.get(`${name} ${other} ${text}`, () => renamed(text, name, other)),
        weight: weight * weightFactor * (isLocal ? 0.8 : 0.5) * compatibility,
      };
    });
  }
}
