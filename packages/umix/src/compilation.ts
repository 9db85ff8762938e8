/** What the compiler of any language takes, and what it tells about a file. */

export type Language = "typescript" | "c";

export interface SourceFile {
  name: string;
  text: string;
}

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** Warnings of what is probably a slip of the hand, and so may explain a failure. */
export const SLIP_CODES = [
  "assignment-as-condition",
  "statement-without-effect",
  "empty-body",
  "misleading-indentation",
  "no-result-to-use",
  "statement-never-reached",
  "read-before-set",
  "missing-result",
] as const;

export const DIAGNOSTIC_CODES = [
  "not-source-text",
  "source-limit",
  "syntax-error",
  "unsupported-syntax",
  "undeclared-name",
  "bad-import",
  "wrong-assignment",
  "missing-entry-point",
  "missing-export",
  "missing-import",
  "unused-import",
  "dead-code",
  ...SLIP_CODES,
] as const;

export interface Diagnostic {
  code: (typeof DIAGNOSTIC_CODES)[number];
  message: string;
  /** What to do next. */
  hint: string | null;
  position: Position | null;
  /** How many characters to underline. */
  length: number;
}

/** A call of one of the language's own routines. Whether it costs points is for grading to say. */
export interface LibraryCall {
  /** `Math.abs`, `Array.prototype.push`, `new Map`, `malloc`. */
  name: string;
  position: Position;
  /** Made at boot: by module-level code, or in the entry point that sets things up, such as InitSem. */
  atLoad: boolean;
  /** Made for the arguments of debug output or Panic, or for the operand of a `throw`. */
  forMessage: boolean;
}

/** What a kernel's source shows without being run. */
export interface KernelFacts {
  language: Language;
  /** The family of the edition that it compiled in, if its language has editions. */
  edition: string | null;
  warnings: Diagnostic[];
  /** References to the built-in solution, under any name, in code that can be reached. */
  builtinUses: Position[];
  /** In C, which has integers. */
  floatingPointUses: Position[];
  /** The calls that bindings alone reveal. Runs report the others. */
  libraryCalls: LibraryCall[];
  /** Module-level variables that would work as locals. */
  needlessStatics: { name: string; position: Position }[];
}
