import { languageOf, type SourceFile } from "#umix";
import type { Compiled } from "./host.ts";

/**
 * The base CPU time limit for compiling one file. TypeScript's parser backtracks, so a few lines of
 * nested `<` or `(` could keep it busy for ever. C seldom reaches its limit, because macros that
 * expand exponentially exhaust clang's memory first.
 */
const BASE_CPU_SECONDS = { typescript: 3, c: 20 };

/**
 * The number of characters in a file that add one second to its time limit. The slowest code needs
 * about 0.1 s to compile that many.
 */
const CHARACTERS_PER_SECOND = 5000;

export function compileTimeLimitSeconds({ name, text }: SourceFile): number {
  return BASE_CPU_SECONDS[languageOf(name)] + Math.floor(text.length / CHARACTERS_PER_SECOND);
}

export function compileTimeoutError(seconds: number): Compiled {
  const message = `Compiling reached the CPU time limit of ${seconds} s.`;
  const hint = "Split deeply nested expressions into several statements.";
  return {
    ok: false,
    errors: [{ code: "source-limit", message, hint, position: null, length: 0 }],
  };
}
