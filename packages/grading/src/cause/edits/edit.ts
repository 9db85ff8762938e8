/**
 * A small change to a student's file. A slot is a part of the file that an edit can replace, and a
 * gap is the empty slot between two statements (see ../source/outline.ts).
 */
import type { Block, Outline, Slot, Span } from "../source/outline.ts";

/** What an edit does, in terms that can be told to a student without giving the edit away. */
export type EditCategory = "rewrite" | "insertion" | "removal" | "move" | "declaration";

export interface Replacement {
  /**
   * The text to replace. An edit that replaces only slots can be compiled together with other
   * edits.
   */
  at: Slot | Span;
  text: string;
}

export interface Edit {
  category: EditCategory;
  /** The line to report as the cause of the failure if this edit fixes it. */
  line: number;
  replacements: Replacement[];
  /**
   * A key that groups similar edits: those that change the same slot, or that insert a write of the
   * same variable at the same gap. The result of trying one predicts that of the others.
   */
  family: string;
  /** For an insertion, this is what the new statement assigns to or calls. */
  target?: string | undefined;
  /** How likely this edit is to be the right one, relative to the other edits. */
  weight: number;
}

export const isSlot = (at: Slot | Span): at is Slot => "role" in at;

function indentAt(text: string, offset: number): string {
  const line = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset);
  return line.slice(0, line.length - line.trimStart().length);
}

/** Returns the replacements that insert `statement` at the gap, indented like its neighbours. */
function insertionInto(block: Block, gap: Slot, statement: string, text: string): Replacement[] {
  const index = block.gaps.indexOf(gap);
  const next = block.statements[index];
  const neighbour = next ?? block.statements.at(-1);
  if (neighbour === undefined) return [{ at: gap, text: `${statement} ` }];
  const before = { from: neighbour.from, to: neighbour.from };
  const after = { from: neighbour.to, to: neighbour.to };
  if (block.lacksBraces) {
    return [
      { at: before, text: next ? `{ ${statement} ` : "{ " },
      { at: after, text: next ? " }" : ` ${statement} }` },
    ];
  }
  const newLine = `\n${indentAt(text, neighbour.from)}`;
  return [
    next ? { at: before, text: statement + newLine } : { at: after, text: newLine + statement },
  ];
}

/** Returns the replacement that removes a statement, and its line if nothing else is on it. */
function removalOf(slot: Slot, { blocks, text }: Outline): Replacement {
  const isOnlyBody = blocks.some(
    ({ lacksBraces, statements }) => lacksBraces && statements[0]?.slot === slot,
  );
  if (isOnlyBody) return { at: slot, text: "{}" };
  const from = text.lastIndexOf("\n", slot.from) + 1;
  const to = text.indexOf("\n", slot.to) + 1;
  const isAlone = to > 0 && text.slice(from, to).trim() === slot.text;
  return { at: isAlone ? { from, to } : slot, text: "" };
}

/** Adds the indentation, line breaks and braces that inserting or removing a statement needs. */
function withFormatting(replacement: Replacement, outline: Outline): Replacement[] {
  const { at, text } = replacement;
  if (!isSlot(at)) return [replacement];
  if (at.role === "statement" && text === "") return [removalOf(at, outline)];
  const block = outline.blocks.find(({ gaps }) => gaps.includes(at));
  return block ? insertionInto(block, at, text, outline.text) : [replacement];
}

/** Returns the text of the file with the edit made, and laid out as a person would do it. */
export function applyEdit({ replacements }: Edit, outline: Outline): string {
  const inOrder = replacements
    .flatMap((replacement) => withFormatting(replacement, outline))
    .toSorted((one, other) => one.at.from - other.at.from || one.at.to - other.at.to);
  let result = "";
  let copied = 0;
  for (const { at, text } of inOrder) {
    result += outline.text.slice(copied, Math.max(copied, at.from)) + text;
    copied = Math.max(copied, at.to);
  }
  return result + outline.text.slice(copied);
}
