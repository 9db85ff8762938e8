import type { Caller } from "./caller.ts";
import type { GlibcRandom } from "./random.ts";
import type { Stdout } from "./stdout.ts";

export interface LibraryState {
  readonly stdout: Stdout;
  readonly random: GlibcRandom;
}

/**
 * A function of the C library, implemented in TypeScript. It reads its arguments from the processor
 * that is running the C code. It returns its result, or undefined if it has none or has stored it
 * at RESULT_ADDRESS itself.
 */
export type LibraryRoutine = (processor: Caller, state: LibraryState) => number | undefined;

export type Routines<Names extends readonly string[]> = Record<Names[number], LibraryRoutine>;
