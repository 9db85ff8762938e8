/**
 * What a kind of assignment tells the compilers, the sandbox and the commands about itself. Imports,
 * C headers, type declarations and linking all follow from it, so each call is declared once.
 */
import type { Language } from "./compilation.ts";
import type { Shortcut } from "./registers.ts";

export type Side = "kernel" | "program";

/** What the compilers' analyses and runtimes need to know of a call. */
export interface CallTraits {
  /** Another process may run before it returns. */
  switches?: boolean;
  /** It is the solution that the student must replace. */
  isBuiltinSolution?: boolean;
  /** It does nothing but show a message, or halt with one. */
  prints?: boolean;
  neverReturns?: boolean;
  /** It returns again later, and each local then holds what was last written to it. */
  returnsTwice?: boolean;
  /** It gives no result. This is the advice for code that tests one. */
  noResultHint?: string;
  /** It only reads, prints or halts, so it is no slip to leave it where it cannot run. */
  isIncidental?: boolean;
  /** It reads or writes what its arguments point at, so they must lie inside their arrays. */
  followsPointers?: boolean;
  /** Its second argument is a format. Umix is given the finished text in its place. */
  formats?: boolean;
  /** It registers a region of shared memory, which the language's runtime then looks after. */
  sharesMemory?: boolean;
  /** How a kernel's compiled code can make the call without leaving for Umix. */
  shortcut?: Shortcut;
}

export interface Call extends CallTraits {
  name: string;
  doc: string;
  /** Its parameters and result in TypeScript: "(pid: number): number". */
  ts?: string;
  /** Its whole declaration in C: "int Yield ();". */
  c?: string;
}

export interface Api {
  calls: Call[];
  constants: Record<string, [value: number, doc: string]>;
}

/** A function that Umix calls. With a declaration in C, it is in the assignment's own header. */
export interface EntryPoint extends Pick<Call, "name" | "ts" | "c"> {
  formerName?: string;
  isOptional?: boolean;
}

/** One of several forms that the assignment's C has had over the years. */
export interface Edition {
  /** What the facts call it, since some editions are judged alike. */
  family: string;
  /** Goes at the end of sys.h. */
  declarations: string;
  entryPoints?: EntryPoint[];
}

interface CDialect {
  /** The names that the assignment's own header has had. */
  headers: string[];
  /** The first is the usual one. */
  editions?: Record<string, Edition>;
  /** Those to try for this code. The first that compiles is taken, or else the first's errors. */
  editionsOf?: (code: string) => string[];
  /** The declarations that a file may replace with its own. Absent: all of them. */
  redeclarable?: string[];
  /** Advice for errors whose message matches. */
  hints?: { message: RegExp; edition?: string; hint: string }[];
  /** A write outside an array is dropped, a read gives zero, and the run goes on. */
  forgivesStrayIndexes?: boolean;
  /** Whether there are setjmp and longjmp. */
  hasJumps?: boolean;
  /** Whether programs are linked with the student's file, and call its entry points. */
  isLibrary?: boolean;
}

export interface Kind {
  /** As in a manifest, and the name of its folder. */
  name: string;
  /** The bundled grader, and the usual name of the assignment. */
  grader: string;
  /** As in getprogram1. Kinds with one number share a student's folder. */
  number: number;
  /** What messages call the student's file. */
  noun: string;
  /** The names that the file may have. The first in each language is the skeleton's. */
  fileNames: string[];
  /** Whether the file is part of the kernel, or runs in user processes. */
  side: Side;
  entryPoints: EntryPoint[];
  program: Api;
  kernel: Api;
  /** Whether a process can lose the processor between two system calls. */
  preempts?: boolean;
  /** Right answers differ so little that two alike are no sign of copying. */
  answersAreAlike?: boolean;
  /** What to say to a file that uses a call marked `isBuiltinSolution`. */
  builtinUse?: { rule: string; message: string; hint: string };
  c: CDialect;
}

export function languageOf(fileName: string): Language {
  return /\.c$/i.test(fileName) ? "c" : "typescript";
}

/** The skeleton's name. */
export function fileNameIn({ fileNames }: Kind, language: Language): string | undefined {
  return fileNames.find((name) => languageOf(name) === language);
}
