/**
 * Lists the edits of a student's file that might fix one failure, the likeliest first. A slot is a
 * part of the file that an edit can replace, and a gap is the empty slot between two statements
 * (see ../source/outline.ts). A slot's `routine` is the student's function that contains it.
 */
import { tokensOf } from "#umix";
import { groupBy } from "../grouping.ts";
import { Memo } from "../memo.ts";
import type { Block, Slot } from "../source/outline.ts";
import { isJump, identifiersIn } from "../source/operands.ts";
import { declarationEditsOf } from "./declarations.ts";
import { isSlot, type Edit } from "./edit.ts";
import { MissingStatements } from "./missing-statements.ts";
import { deduplicated, topByWeight } from "./snippet.ts";
import { Placer } from "./placing.ts";
import { rewritesOf } from "./rewrites.ts";
import { CandidateExpressions } from "./candidate-expressions.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** How likely each part of the file is to have caused one failure. */
export interface Suspicion {
  /**
   * Returns how suspicious the most suspicious of the lines is, or 0 if the failing run reached
   * none of them.
   */
  ofLines(lines: readonly number[]): number;
  /**
   * Returns how suspicious a gap beside these lines is. It ignores the dynamic slice (see
   * ../slice.ts), since a missing statement cannot be in that.
   */
  ofGap(lines: readonly number[]): number;
  /**
   * Returns the factor for the likelihood of an edit that inserts an assignment to this variable or
   * field. For `table[p].next`, the name is "next".
   */
  ofVariable(name: string): number;
  /** The factor for the likelihood of an edit that changes an array's size. */
  arraySizeFactor: number;
}

/**
 * Only this many insertions are tried in an `if` or loop body that has no braces, since such a body
 * is seldom missing a statement.
 */
const MAX_INSERTIONS_WITHOUT_BRACES = 60;
/** An empty block is this many times likelier to lack a statement than another block. */
const EMPTY_BLOCK_FACTOR = 5;
/**
 * The weight of an inserted assignment is multiplied by this if its block already assigns to the
 * same variable, field or element.
 */
const REASSIGNMENT_FACTOR = 0.25;
/** Only this many of the likeliest edits are kept. The search has time to try far fewer. */
const MAX_EDITS = 8000;
/**
 * A statement may move past at most this many statements within its block. It may move to another
 * block that is at most this many lines away.
 */
const MAX_MOVE_DISTANCE = 12;

/** Returns the key that groups similar edits of one slot (see `Edit.family`). */
const familyOf = ({ from, role }: Slot, target: string = ""): string => `${from} ${role} ${target}`;

/** Returns what a statement assigns to, or what it calls. */
const targetOf = (statement: string): string | undefined =>
  assigneeOf(statement) ?? statement.split(/[ (]/, 1)[0];

/** Returns what a statement assigns to, or null if it is no assignment. */
const assigneeOf = (statement: string): string | null =>
  statement.startsWith("if")
    ? null
    : (/^([^=]*[^-+= ])(?: ?[-+]?=|\+\+;|--;)/.exec(statement)?.[1] ?? null);

export class Proposer {
  readonly #vocabulary: Vocabulary;
  readonly #values: CandidateExpressions;
  readonly #placer: Placer;
  readonly #missing: MissingStatements;
  /**
   * The edits of each slot and block. They do not depend on the failure, so they are listed once
   * for all of a file's failures.
   */
  readonly #edits = new Memo<Slot | Block, Edit[]>();
  readonly #lines = new Memo<Slot, number[]>();

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
    this.#values = new CandidateExpressions(vocabulary);
    this.#placer = new Placer(vocabulary);
    this.#missing = new MissingStatements(vocabulary, this.#values);
  }

  propose(suspicion: Suspicion): Edit[] {
    const { slots, blocks } = this.#vocabulary.outline;
    const bySlot = new Memo<Slot, number>();
    const suspicionOfSlot = (slot: Slot): number =>
      bySlot.get(slot, () =>
        slot.role === "gap"
          ? suspicion.ofGap(slot.coverageLines)
          : suspicion.ofLines(this.#linesOf(slot)),
      );
    const edits = [
      ...slots
        .filter((slot) => slot.role !== "gap" && suspicionOfSlot(slot) > 0)
        .flatMap((slot) => this.#edits.get(slot, () => this.#editsOfSlot(slot))),
      ...blocks
        .filter(({ gaps }) => gaps.some((gap) => suspicionOfSlot(gap) > 0))
        .flatMap((block) => this.#edits.get(block, () => this.#insertionsInto(block))),
      ...Array.from(declarationEditsOf(this.#vocabulary), (edit) => ({ ...edit, family: "" })),
    ];
    const ranked = edits.map((edit) => {
      const slotSuspicions = edit.replacements.flatMap(({ at }) =>
        isSlot(at) ? suspicionOfSlot(at) : [],
      );
      const factor =
        slotSuspicions.length > 0
          ? Math.max(...slotSuspicions)
          : suspicion.ofLines(this.#linesOfDeclaration(edit));
      const weight = edit.weight * factor * this.#relevanceOf(edit, suspicion);
      return { ...edit, weight };
    });
    return ranked
      .filter(({ weight }) => weight > 0)
      .sort((one, other) => other.weight - one.weight)
      .slice(0, MAX_EDITS);
  }

  /** Returns a weight for how much the failure depends on what the edit would add or resize. */
  #relevanceOf({ category, replacements: [replacement] }: Edit, suspicion: Suspicion): number {
    if (replacement === undefined) return 1;
    const { at, text } = replacement;
    const isSize =
      this.#vocabulary.outline.text[at.from - 1] === "[" && isSlot(at) && at.role === "constant";
    if (isSize) return suspicion.arraySizeFactor;
    const written = category === "insertion" ? this.#placer.writesOf(text) : [];
    return written.length > 0 ? Math.max(...written.map((name) => suspicion.ofVariable(name))) : 1;
  }

  /** Returns the lines that use the names, directly or through a macro or an initial value. */
  #linesUsing(names: readonly string[]): number[] {
    const { slots } = this.#vocabulary.outline;
    const users = slots.filter(({ text }) =>
      tokensOf(text).some((token) => names.includes(token.text)),
    );
    const dependentNames = users.flatMap(({ name, coverageLines }) =>
      coverageLines.length === 0 && name !== undefined && !names.includes(name) ? name : [],
    );
    return dependentNames.length > 0
      ? this.#linesUsing([...names, ...dependentNames])
      : users.flatMap(({ coverageLines }) => coverageLines);
  }

  /** Returns the lines whose suspicion counts for the slot. */
  #linesOf(slot: Slot): number[] {
    const { coverageLines, role, text, enclosingFunction, line, name } = slot;
    // The C compiler removes a constant condition, so its line is never recorded as run. The lines
    // of the whole function are used instead.
    if (role === "condition" && identifiersIn(text).length === 0)
      return this.#vocabulary.outline.slots.flatMap((other) =>
        other.enclosingFunction === enclosingFunction ? other.coverageLines : [],
      );
    if (coverageLines.length > 0) return coverageLines;
    // A macro or an initial value is as suspicious as the lines that use its name.
    return this.#lines.get(slot, () => [
      line,
      ...this.#linesUsing(name === undefined ? [] : [name]),
    ]);
  }

  /** Returns the edit's line, and the lines that use any variable which is declared on it. */
  #linesOfDeclaration({ line }: Edit): number[] {
    const { blocks, declarations } = this.#vocabulary.outline;
    const all = [...declarations, ...blocks.flatMap(({ statements }) => statements)];
    const declared = all
      .filter((statement) => statement.line === line)
      .flatMap(({ declaredNames }) => declaredNames);
    return [line, ...this.#linesUsing(declared)];
  }

  #editsOfSlot(slot: Slot): Edit[] {
    if (this.#vocabulary.isPrintCall(slot.text)) return [this.#removalOf(slot)];
    const { line } = slot;
    const rewrites = rewritesOf(this.#vocabulary, this.#values, slot).map(
      ({ text, weight }): Edit => ({
        category: "rewrite",
        line,
        replacements: [{ at: slot, text }],
        family: familyOf(slot),
        weight,
      }),
    );
    return slot.role === "statement"
      ? [...rewrites, this.#removalOf(slot), ...this.#movesOf(slot)]
      : rewrites;
  }

  #removalOf(slot: Slot): Edit {
    const { outline } = this.#vocabulary;
    const block = outline.blocks.find(({ statements }) =>
      statements.some((one) => one.slot === slot),
    );
    const nonPrintStatements =
      block?.statements.filter(({ text }) => !this.#vocabulary.isPrintCall(text)) ?? [];
    // If the file is fixed by removing a block's only statement other than printing, the mistake is
    // more likely in the condition that guards the block.
    const weight =
      this.#vocabulary.isPrintCall(slot.text) || nonPrintStatements.length === 1 ? 0.3 : 1.5;
    return {
      category: "removal",
      line: slot.line,
      replacements: [{ at: slot, text: "" }],
      family: familyOf(slot),
      weight,
    };
  }

  #movesOf(slot: Slot): Edit[] {
    const needed = identifiersIn(slot.text).filter((name) => slot.locals.includes(name));
    const isLoopJump = /^(?:break|continue)\b/.test(slot.text);
    return this.#vocabulary.outline.blocks.flatMap((block) => {
      const { statements, gaps } = block;
      if (gaps[0]?.enclosingFunction !== slot.enclosingFunction || (isLoopJump && !block.canBreak))
        return [];
      const ownIndex = statements.findIndex((statement) => statement.slot === slot);
      return gaps.flatMap((gap, index): Edit[] => {
        const statementsBetween = statements.slice(
          Math.min(index, ownIndex + 1),
          Math.max(index, ownIndex),
        );
        const crossed = index <= ownIndex ? statementsBetween[0] : statementsBetween.at(-1);
        const hasNoEffect =
          ownIndex >= 0 && (crossed === undefined || this.#placer.commute(crossed.text, slot.text));
        const distance =
          ownIndex >= 0 ? statementsBetween.length : 1 + Math.abs(gap.line - slot.line);
        if (
          hasNoEffect ||
          distance > MAX_MOVE_DISTANCE ||
          !needed.every((name) => gap.locals.includes(name))
        )
          return [];
        const replacements = [
          { at: slot, text: "" },
          { at: gap, text: slot.text },
        ];
        return [
          {
            category: "move",
            line: slot.line,
            replacements,
            family: familyOf(slot, "move"),
            weight: 4 / distance,
          },
        ];
      });
    });
  }

  #insertionsInto(block: Block): Edit[] {
    const { statements, gaps, lacksBraces } = block;
    const reachableGaps = gaps.filter((_, index) => !isJump(statements[index - 1]?.text ?? ""));
    // The same statements are tried at all gaps that see the same locals. The last gap forms its
    // own group, since it also gets the jumps that can end a block.
    const groups = groupBy(reachableGaps, (gap) => (gap === gaps.at(-1) ? -1 : gap.locals.length));
    const gapsByStatement = new Map<string, { weight: number; gaps: Slot[] }>();
    for (const group of groups.values()) {
      const snippets = deduplicated(this.#missing.candidatesAt(group[0] as Slot, block));
      for (const { text, weight } of topByWeight(
        snippets,
        lacksBraces ? MAX_INSERTIONS_WITHOUT_BRACES : Infinity,
      ))
        gapsByStatement.set(text, {
          weight,
          gaps: [...(gapsByStatement.get(text)?.gaps ?? []), ...group],
        });
    }
    const bracedBlockFactor = statements.length === 0 ? EMPTY_BLOCK_FACTOR : 1;
    const blockFactor = lacksBraces ? 0.3 : bracedBlockFactor;
    const assigned = new Set<string | null>(
      statements.flatMap(({ text, slot }) => (slot && assigneeOf(text)) ?? []),
    );
    return [...gapsByStatement].flatMap(([text, { weight, gaps: allowed }]) => {
      const target = targetOf(text);
      const novelty = assigned.has(assigneeOf(text)) ? REASSIGNMENT_FACTOR : 1;
      return this.#placer.gapsFor(block, allowed, text).map((gap): Edit => ({
        category: "insertion",
        line: gap.line,
        replacements: [{ at: gap, text }],
        family: familyOf(gap, target),
        target,
        weight: weight * blockFactor * novelty * (0.5 + this.#placer.affinityAt(block, gap, text)),
      }));
    });
  }
}
