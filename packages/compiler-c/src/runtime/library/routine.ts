import type { Processor } from "../processor.ts";
import type { Random } from "./random.ts";
import type { Stdout } from "./stdout.ts";

export interface LibraryState {
  readonly stdout: Stdout;
  readonly random: Random;
}

/** Takes its arguments from the processor. Gives its result, unless it has stored that itself. */
export type Routine = (processor: Processor, state: LibraryState) => number | undefined;

export type Routines<Names extends readonly string[]> = Record<Names[number], Routine>;
