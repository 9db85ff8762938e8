/**
 * The places in a student's file where the grader can try an automatic edit. The same types
 * describe TypeScript and C.
 */
import type { Language } from "#umix";

/** A range of character offsets. `to` is exclusive. */
export interface Span {
  from: number;
  to: number;
}

/** A part of the file that an edit can replace, while the rest stays as it is. */
export interface Slot extends Span {
  /**
   * What the slot holds. A `for-clause` is the first or third clause of a `for`. A `value` is what
   * a switch tests, or an initialiser that is evaluated at run time. A `gap` is the empty place
   * between two statements. A `macro` is the body of a #define. A `constant` is a value that C
   * needs at compile time. A `global-initialiser` is the initial value of a global scalar in C.
   */
  role:
    | "statement"
    | "condition"
    | "for-clause"
    | "value"
    | "gap"
    | "macro"
    | "constant"
    | "global-initialiser";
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
  enclosingFunction: SourceFunction | null;
  /** The name of the variable or macro, if the slot is its value. */
  name?: string;
}

/** A function that is defined in the student's file. */
export interface SourceFunction {
  /**
   * The function's name. It is null for a function that has no declaration of its own, such as a
   * method or an arrow function.
   */
  name: string | null;
  hasReturnValue: boolean;
  /** The offset just after the opening brace of the function's body. */
  bodyStart: number;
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
  declaredNames: string[];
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
  functions: SourceFunction[];
  /** The declarations outside all functions. */
  declarations: Statement[];
}
