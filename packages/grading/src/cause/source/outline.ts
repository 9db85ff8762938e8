/** The places in a student's file that an edit can change. They are the same for both languages. */
import type { Language } from "#umix";

export interface Span {
  from: number;
  to: number;
}

/** A stretch of the file for which other text can be put, while the rest stays as it is. */
export interface Slot extends Span {
  /**
   * An `effect` is a clause of a `for`, and a `value` an initialiser. A `gap` lies between two
   * statements, and is empty. A `constant` is a value that C works out as it compiles, and
   * `initial` is the first value of a plain variable at the top of a file in C.
   */
  role: "statement" | "condition" | "effect" | "value" | "gap" | "macro" | "constant" | "initial";
  text: string;
  line: number;
  /** If none of these lines ran, the slot was not reached. It is empty for what is outside functions. */
  runsWith: number[];
  /** The parameters and local variables that are visible here. */
  locals: readonly string[];
  /** It is null outside all functions. */
  routine: Routine | null;
  /** The name that a value or a macro is given to. */
  name?: string;
}

export interface Routine {
  /** It is null for a function that is no declaration of its own, such as a method. */
  name: string | null;
  givesValue: boolean;
  /** The offset just after its opening brace. */
  start: number;
  parameters: string[];
}

export interface Statement extends Span {
  text: string;
  line: number;
  lastLine: number;
  /** It is null for a declaration, and for a statement that has others in it. */
  slot: Slot | null;
  declares: string[];
}

export interface Block {
  statements: Statement[];
  /** There is one before each statement, and one after the last. */
  gaps: Slot[];
  /** Whether it is the single statement of an `if` or a loop, written without braces. */
  lacksBraces: boolean;
  /** Whether it is inside a loop or a switch. */
  canBreak: boolean;
  /** The block, and the index in it, of the statement that this block is a part of. */
  parent: { block: Block; index: number } | null;
}

export interface Outline {
  language: Language;
  text: string;
  /** In the order of the source. They do not overlap. */
  slots: Slot[];
  blocks: Block[];
  routines: Routine[];
  /** The declarations outside all functions. */
  declarations: Statement[];
}
