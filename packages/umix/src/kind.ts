/**
 * How a kind of assignment describes itself to the compilers, the sandbox and the commands.
 * TypeScript's imports and type declarations, C's headers and linking are all derived from this
 * description, so each call is declared only once.
 */
import type { Language } from "./compilation.ts";
import type { Shortcut } from "./registers.ts";

export type Side = "kernel" | "program";

/** What the compilers' analyses and runtimes need to know about one of Umix's calls. */
export interface CallTraits {
  /** Another process may run before the call returns. */
  switches?: boolean;
  /** The call is Umix's built-in solution, which the student's code must replace. */
  isBuiltinSolution?: boolean;
  /** The call only shows a message, or halts with a message. */
  prints?: boolean;
  neverReturns?: boolean;
  /**
   * The call returns a second time, like setjmp. Each local then holds what was last written to it.
   */
  returnsTwice?: boolean;
  /**
   * The hint for a student whose code tests the call's result. It is set only for a call that
   * returns nothing.
   */
  noResultHint?: string;
  /**
   * Whether the call does nothing but return information, print or halt. The compilers do not warn
   * when such a call is in dead code.
   */
  isAllowedInDeadCode?: boolean;
  /**
   * The call dereferences its pointer arguments, so an argument such as `&a[i]` must point inside
   * its array.
   */
  dereferencesPointers?: boolean;
  /**
   * The call's second argument is a printf format. The runtime passes Umix the formatted text
   * instead.
   */
  formats?: boolean;
  /**
   * The call registers a region of shared memory. The language's runtime implements this call, and
   * the kind's system does not.
   */
  sharesMemory?: boolean;
  /**
   * How a compiled kernel can replace the call with a direct read or write of one of Umix's integer
   * variables, which is faster. See registers.ts.
   */
  shortcut?: Shortcut;
}

export interface Call extends CallTraits {
  name: string;
  doc: string;
  /** The call's parameters and result in TypeScript, such as "(pid: number): number". */
  ts?: string;
  /** The call's whole declaration in C, such as "int Yield ();". */
  c?: string;
}

export interface Api {
  calls: Call[];
  constants: Record<string, [value: number, doc: string]>;
}

/**
 * A function of the student's that Umix calls. If it has a `c` declaration, that goes into the
 * assignment's own header.
 */
export interface EntryPoint extends Pick<Call, "name" | "ts" | "c"> {
  /** An older name of the entry point. */
  formerName?: string;
  isOptional?: boolean;
}

/** One version of the assignment's C interface, which has changed over the years. */
export interface Edition {
  /**
   * The name under which grading knows the edition. Editions that are graded alike have the same
   * family.
   */
  family: string;
  /** C text that is appended to sys.h. */
  declarations: string;
  entryPoints?: EntryPoint[];
}

interface CDialect {
  /** Every file name that the assignment's own header has had. */
  headers: string[];
  /** The editions by name. The first is the default. */
  editions?: Record<string, Edition>;
  /**
   * Returns the names of the editions to try for this source. The first in which it compiles is
   * used. If it compiles in none, the errors of the first are reported.
   */
  editionsOf?: (code: string) => string[];
  /**
   * The names that a student's file may declare differently from our headers. By default it may do
   * so for all.
   */
  redeclarable?: string[];
  /** Each hint is shown with the compile errors whose message matches its pattern. */
  hints?: { message: RegExp; edition?: string; hint: string }[];
  /**
   * If this is true, an index outside an array does not halt the run. A write there is dropped, and
   * a read returns zero.
   */
  toleratesOutOfBoundsIndexes?: boolean;
  /** Whether the code may use setjmp and longjmp. */
  allowsSetjmp?: boolean;
  /** Whether the student's file is a library, which test programs are linked with and call. */
  isLibrary?: boolean;
}

export interface Kind {
  /** The kind's name in a manifest, which is also the name of its folder. */
  name: string;
  /** The name of the bundled grader, such as "pa1". An assignment usually has the same name. */
  grader: string;
  /**
   * The assignment's number, such as 1 for pa1. It ends the names of the students' commands, such
   * as getprogram1. Kinds with the same number share a student's folder.
   */
  number: number;
  /** The word that messages use for the student's file, such as "kernel". */
  noun: string;
  /**
   * The names that the student's file may have. The starter file for each language uses the first
   * of these names that has that language's extension.
   */
  fileNames: string[];
  /** Whether the student's file is part of the kernel, or runs in user processes. */
  side: Side;
  entryPoints: EntryPoint[];
  /** The calls and constants that Umix offers to user programs. */
  program: Api;
  /** The calls and constants that Umix offers to the kernel. */
  kernel: Api;
  /** Whether a process can lose the processor between two system calls. */
  preempts?: boolean;
  /** Whether all the tests of a usual file take well under 100 ms. The sandbox tunes V8 for that. */
  hasShortTests?: boolean;
  /** Whether correct solutions differ so little that two similar ones are no sign of copying. */
  correctSolutionsAreSimilar?: boolean;
  /**
   * The report's message and hint for a file that uses a call which is marked `isBuiltinSolution`.
   */
  builtinUse?: { rule: string; message: string; hint: string };
  c: CDialect;
}

export const LANGUAGE_NAMES: Record<Language, string> = { typescript: "TypeScript", c: "C" };

export function languageOf(fileName: string): Language {
  return /\.c$/i.test(fileName) ? "c" : "typescript";
}

/** Returns the file name of the kind's skeleton in this language, if it has one. */
export function fileNameIn({ fileNames }: Kind, language: Language): string | undefined {
  return fileNames.find((name) => languageOf(name) === language);
}
