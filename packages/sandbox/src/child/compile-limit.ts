import { languageOf, type SourceFile } from "#umix";
import type { Compiled } from "./host.ts";

/**
 * Backstops. TypeScript's parser backtracks, and a few lines of nested `<` or `(` can keep it busy
 * for ever. C macros that multiply run out of memory long before, and always at the same point.
 */
const CPU_SECONDS = { typescript: 3, c: 20 };

/** A large file gets a second more for so many characters, ten times what the densest code needs. */
const CHARACTERS_PER_SECOND = 5000;

export function secondsToCompile({ name, text }: SourceFile): number {
  return CPU_SECONDS[languageOf(name)] + Math.floor(text.length / CHARACTERS_PER_SECOND);
}

export function tooIntricate(seconds: number): Compiled {
  const message = `Compiling reached the CPU time limit of ${seconds} s.`;
  const hint = "Split deeply nested expressions into several statements.";
  return {
    ok: false,
    errors: [{ code: "source-limit", message, hint, position: null, length: 0 }],
  };
}
