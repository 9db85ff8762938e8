/**
 * Writes many edits into one file, so that it is compiled once and a run picks an edit by its
 * number. This is a mutant schema, as Untch, Offutt and Harrold called it.
 *
 *     count++;    if (EDIT >= 4 && EDIT <= 5) {
 *                   switch (EDIT) {
 *                     case 4: count--; break;
 *                     case 5: now++; break;
 *                   }
 *                 } else { count++; }
 */
import { CHOSEN_EDIT_IDENTIFIER } from "#umix";
import { isSlot, type Edit } from "./edits/edit.ts";
import type { Outline, Slot } from "./source/outline.ts";

/** The name of the variable that holds the chosen edit's number. */
const EDIT_VARIABLE = "$e";
/**
 * The name of the function that reads the chosen edit's number in C. Each of the student's
 * functions calls it if the number has not been read yet. If the chosen edit changes a global's
 * initial value, this function also assigns the new value.
 */
const INIT_FUNCTION = "$start";

export interface Schema {
  text: string;
  /** The edit at index 0 has the number 1, and so on. */
  edits: Edit[];
  /** The edits that are to blame if the compiler refuses a line. */
  editsOnLine: Map<number, Edit[]>;
}

/** The text that one edit puts in a slot, with the number that selects that edit. */
interface Alternative {
  number: number;
  text: string;
  edit: Edit;
}

/** A line of the schema, with the edits that it belongs to. */
type SchemaLine = [text: string, edits: Edit[]];

/**
 * Returns whether the edit can go in a schema. A value that C needs at compile time, such as an
 * array's size, cannot depend on the chosen edit.
 */
export function canCompileInBatch({ replacements }: Edit): boolean {
  return replacements.every(({ at }) => isSlot(at) && at.role !== "constant");
}

/**
 * Returns a condition that is true if any of the alternatives is chosen. It tests ranges, since
 * their numbers are mostly consecutive.
 */
function anyOf(alternatives: readonly Alternative[]): string {
  const ranges: { first: number; last: number }[] = [];
  for (const { number } of alternatives) {
    const lastRange = ranges.at(-1);
    if (lastRange?.last === number - 1) lastRange.last = number;
    else ranges.push({ first: number, last: number });
  }
  return ranges
    .map(({ first, last }) =>
      first === last
        ? `${EDIT_VARIABLE} == ${first}`
        : `(${EDIT_VARIABLE} >= ${first} && ${EDIT_VARIABLE} <= ${last})`,
    )
    .join(" || ");
}

/**
 * Returns the code that replaces a slot, which is a part of the file that an edit can replace. A
 * gap is the empty slot between two statements. ./source/outline.ts describes the other roles.
 */
function schemaLinesFor(
  slot: Slot,
  alternatives: readonly Alternative[],
  isC: boolean,
): SchemaLine[] {
  const all = alternatives.map(({ edit }) => edit);
  if (slot.role === "statement" || slot.role === "gap") {
    // Inside a switch, a `break` would end the switch and not the student's loop.
    const breaks = alternatives.filter(({ text }) => /\bbreak\b/.test(text));
    const cases = alternatives.filter((alternative) => !breaks.includes(alternative));
    // A gap's code starts with a semicolon, in case the preceding TypeScript statement has none.
    return [
      [`${slot.role === "gap" ? ";" : ""}{ if (${anyOf(alternatives)}) {`, all],
      ...breaks.map(({ number, text, edit }): SchemaLine => [
        `if (${EDIT_VARIABLE} == ${number}) { ${text} }`,
        [edit],
      ]),
      [`switch (${EDIT_VARIABLE}) {`, all],
      ...cases.map(({ number, text, edit }): SchemaLine => [
        `case ${number}: { ${text} } break;`,
        [edit],
      ]),
      [`} } else { ${slot.text} } }`, all],
    ];
  }
  // The branches of `?:` must have one type in C.
  const cast =
    isC && slot.role === "for-clause" ? "(void) " : slot.role === "condition" ? "!!" : "";
  const operand = (text: string): string => `${cast}(${text}${slot.role === "macro" ? "" : "\n"})`;
  const lines = alternatives.map(({ number, text, edit }): SchemaLine => [
    `${EDIT_VARIABLE} == ${number} ? ${operand(text)} :`,
    [edit],
  ]);
  return [
    [`(!(${anyOf(alternatives)}) ? ${operand(slot.text)} :`, all],
    ...lines,
    [`${operand(slot.text)})`, all],
  ];
}

class SchemaWriter {
  text = "";
  readonly editsOnLine = new Map<number, Edit[]>();
  #line = 1;

  write(text: string, edits: Edit[] = []): void {
    const lastLine = this.#line + text.split("\n").length - 1;
    for (let line = this.#line; line <= lastLine && edits.length > 0; line++)
      this.editsOnLine.set(line, edits);
    this.#line = lastLine;
    this.text += text;
  }
}

/** Writes the edits into one file. `canCompileInBatch` must be true of each. */
export function schemaOf(outline: Outline, unordered: readonly Edit[]): Schema {
  // Adding both offsets sorts an empty gap before the statement that starts at the same offset.
  const sortKeyOf = ({ replacements }: Edit): number =>
    (replacements[0]?.at.from ?? 0) + (replacements[0]?.at.to ?? 0);
  const edits = unordered.toSorted((one, other) => sortKeyOf(one) - sortKeyOf(other));
  const bySlot = new Map<unknown, Alternative[]>();
  for (const [index, edit] of edits.entries()) {
    for (const { at, text } of edit.replacements) {
      const alternatives = bySlot.get(at) ?? [];
      alternatives.push({ number: index + 1, text, edit });
      bySlot.set(at, alternatives);
    }
  }

  const isC = outline.language === "c";
  const braceless = outline.blocks.filter(({ lacksBraces }) => lacksBraces);
  const gapsNeedingOpenBrace = new Set(braceless.map(({ gaps }) => gaps[0]));
  const gapsNeedingCloseBrace = new Set(braceless.map(({ gaps }) => gaps[1]));
  const functionBodyStarts = isC
    ? outline.functions.map(({ bodyStart }) => bodyStart).toSorted((a, b) => a - b)
    : [];
  const writer = new SchemaWriter();
  let copiedOffset = 0;
  function copyUpTo(offset: number): void {
    while ((functionBodyStarts[0] ?? Infinity) <= offset) {
      const start = functionBodyStarts.shift() as number;
      writer.write(
        `${outline.text.slice(copiedOffset, start)} if (!${EDIT_VARIABLE}) ${INIT_FUNCTION} ();`,
      );
      copiedOffset = start;
    }
    writer.write(outline.text.slice(copiedOffset, offset));
    copiedOffset = offset;
  }

  writer.write(
    isC
      ? `static int ${EDIT_VARIABLE}; int ${CHOSEN_EDIT_IDENTIFIER} (); static void ${INIT_FUNCTION} (void);\n`
      : `const ${EDIT_VARIABLE} = ${CHOSEN_EDIT_IDENTIFIER};\n`,
  );
  for (const slot of outline.slots) {
    copyUpTo(slot.from);
    if (gapsNeedingOpenBrace.has(slot)) writer.write("{");
    const alternatives = bySlot.get(slot);
    if (alternatives && slot.role !== "global-initialiser") {
      for (const [index, [text, owners]] of schemaLinesFor(slot, alternatives, isC).entries()) {
        if (index > 0) writer.write(slot.role === "macro" ? " " : "\n");
        writer.write(text, owners);
      }
      copiedOffset = slot.to;
    }
    if (gapsNeedingCloseBrace.has(slot)) writer.write("}");
  }
  copyUpTo(outline.text.length);
  if (isC) {
    writer.write(
      `\nstatic void ${INIT_FUNCTION} (void) { ${EDIT_VARIABLE} = ${CHOSEN_EDIT_IDENTIFIER} ();\n`,
    );
    for (const slot of outline.slots.filter(({ role }) => role === "global-initialiser")) {
      for (const { number, text, edit } of bySlot.get(slot) ?? []) {
        writer.write(`if (${EDIT_VARIABLE} == ${number}) ${slot.name} = (${text});`, [edit]);
        writer.write("\n");
      }
    }
    writer.write("}\n");
  }
  return { text: writer.text, edits, editsOnLine: writer.editsOnLine };
}
