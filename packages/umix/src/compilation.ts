/**
 * The types of the source files, errors, warnings and static analysis results that the TypeScript
 * compiler and the C compiler share.
 */

export type Language = "typescript" | "c";

export interface SourceFile {
  name: string;
  text: string;
}

/** A place in a source file. Lines and columns both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/**
 * The codes of warnings about probable typos, such as `=` for `==`. Such a warning may explain a
 * failed test.
 */
export const TYPO_WARNING_CODES = [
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
  ...TYPO_WARNING_CODES,
] as const;

export interface Diagnostic {
  code: (typeof DIAGNOSTIC_CODES)[number];
  message: string;
  /** The hint tells the student what to do next. */
  hint: string | null;
  position: Position | null;
  /** How many characters to underline. */
  length: number;
  /** For the warning "statement-never-reached", whether the statement is a `return`. */
  isReturn?: boolean | undefined;
}

/**
 * A call of a function in the language's standard library. Grading decides whether it costs points.
 */
export interface LibraryCall {
  /** The function's name, such as `Math.abs`, `Array.prototype.push`, `new Map` or `malloc`. */
  name: string;
  position: Position;
  /**
   * Whether the call is made at boot, by module-level code or by a set-up entry point such as
   * InitSem.
   */
  atLoad: boolean;
  /** Whether the call only helps to build the text of debug output, a Panic or a `throw`. */
  forMessage: boolean;
}

/** What the compiler finds out about a kernel from its source, without running it. */
export interface KernelFacts {
  language: Language;
  /**
   * Which version (edition) of the assignment's C headers the kernel compiled with. Editions that
   * are graded alike are reported under one name, their `Edition.family`: for example, "interim" is
   * reported as "later". It is null if the kernel is TypeScript, or if the headers have only one
   * version.
   */
  edition: string | null;
  warnings: Diagnostic[];
  /** Where reachable code refers to Umix's built-in solution, even under another name. */
  builtinUses: Position[];
  /**
   * Where a C kernel uses floating point. It is empty for TypeScript, whose numbers are all
   * floating point.
   */
  floatingPointUses: Position[];
  /**
   * The library calls that can be recognised in the source. Other library calls are found when the
   * kernel runs.
   */
  libraryCalls: LibraryCall[];
  /** Module-level variables that would work as locals. */
  needlessStatics: { name: string; position: Position }[];
}
