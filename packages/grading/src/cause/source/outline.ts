/** The places in a student's file that an edit can change. They are the same for both languages. */
import type { Language } from "#umix";

export interface Span {
  from: number;
  to: number;
}

/** A part of the file that an edit can replace, while the rest stays as it is. */
export interface Slot extends Span {
  /**
   * What the slot holds. An `effect` is the first or third clause of a `for`. A `value` is an
   * initialiser or what a switch tests. A `gap` is the empty place between two statements. A
   * `macro` is the body of a #define. A `constant` is a value that C needs at compile time. An
   * `initial` is the initial value of a global scalar in C.
   */
  role: "statement" | "condition" | "effect" | "value" | "gap" | "macro" | "constant" | "initial";
  text: string;
  /**
   * The slot's first line. For a gap, it is the line of the next statement, or of the previous one
   * at the end of a block.
   */
  line: number;
  /**
   * The lines whose coverage shows whether a run reached the slot. If none of them ran, the slot
   * was not reached. The list is empty for a slot outside all functions.
   */
  coverageLines: number[];
  /** The parameters and local variables that are visible here. */
  locals: readonly string[];
  /** The function that the slot is in, or null if it is outside all functions. */
  routine: Routine | null;
  /** The name of the variable or macro, if the slot is its value. */
  name?: string;
}

/** A function in the student's file. Elsewhere in the project, a routine is a library function. */
export interface Routine {
  /**
   * The function's name. It is null for a function that has no declaration of its own, such as a
   * method or an arrow function.
   */
  name: string | null;
  hasReturnValue: boolean;
  /** The offset just after the opening brace of the function's body. */
  start: number;
  parameters: string[];
}

export interface Statement extends Span {
  text: string;
  line: number;
  lastLine: number;
  /**
   * The slot that covers the whole statement. It is null for a declaration, and for a statement
   * that contains other statements.
   */
  slot: Slot | null;
  declares: string[];
}

export interface Block {
  statements: Statement[];
  /** There is one gap before each statement, and one after the last. */
  gaps: Slot[];
  /** Whether the block is the single statement of an `if` or a loop, written without braces. */
  lacksBraces: boolean;
  /** Whether the block is inside a loop or a switch. */
  canBreak: boolean;
  /**
   * The enclosing block, and the index in it of the statement that contains this block. It is null
   * for a function's body.
   */
  parent: { block: Block; index: number } | null;
}

export interface Outline {
  language: Language;
  text: string;
  /** The slots are in the order of the source, and do not overlap. */
  slots: Slot[];
  blocks: Block[];
  routines: Routine[];
  /** The declarations outside all functions. */
  declarations: Statement[];
}
