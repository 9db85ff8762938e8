import { languageOf, type SourceFile } from "#umix";
import type { Compiled } from "./host.ts";

/**
 * The most CPU time for compiling one file. TypeScript's parser backtracks, so a few lines of
 * nested `<` or `(` could keep it busy for ever. C seldom reaches its limit, because macros that
 * expand exponentially exhaust clang's memory first.
 */
const CPU_SECONDS = { typescript: 3, c: 20 };

/**
 * Each time a file's length grows by this many characters, its time limit grows by one second. That
 * is ten times as long as the densest code of that length needs.
 */
const CHARACTERS_PER_SECOND = 5000;

export function secondsToCompile({ name, text }: SourceFile): number {
  return CPU_SECONDS[languageOf(name)] + Math.floor(text.length / CHARACTERS_PER_SECOND);
}

export function compileTimeoutError(seconds: number): Compiled {
  const message = `Compiling reached the CPU time limit of ${seconds} s.`;
  const hint = "Split deeply nested expressions into several statements.";
  return {
    ok: false,
    errors: [{ code: "source-limit", message, hint, position: null, length: 0 }],
  };
}
