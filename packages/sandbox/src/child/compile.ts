import { compile } from "#compiler";
import type { COptions } from "#compiler-c";
import { languageOf } from "#umix";
import type { Diagnostic, KernelFacts, Role, SourceFile, SourceLimits } from "#umix";
import type { Code } from "../guest/jobs.ts";
import { withinCpuTime } from "./cpu-time.ts";

type Rejected = { ok: false; errors: Diagnostic[] };
export type Compiled = { ok: true; code: Code; facts: KernelFacts | null } | Rejected;

/**
 * Backstops. TypeScript's parser backtracks, and a few lines of nested `<` or `(` can keep it busy
 * for ever. C macros that multiply run out of memory long before, and always at the same point.
 */
const CPU_SECONDS = { typescript: 3, c: 20 };

/** A large file gets a second more for so many characters, ten times what the densest code needs. */
const CHARACTERS_PER_SECOND = 5000;

function tooIntricate(seconds: number): Rejected {
  const message = `Compiling reached the CPU time limit of ${seconds} s.`;
  const hint = "Split deeply nested expressions into several statements.";
  return {
    ok: false,
    errors: [{ code: "source-limit", message, hint, position: null, length: 0 }],
  };
}

export async function compileFile(
  file: SourceFile,
  role: Role,
  options: Omit<COptions, "clang">,
): Promise<Compiled> {
  const language = languageOf(file.name);
  const c =
    language === "c" &&
    (await Promise.all([import("#compiler-c"), import("#compiler-c/installed")]));
  const work = (): Compiled => {
    if (c) {
      const [{ compileC }, { installedClang }] = c;
      const result = compileC(file, role, { ...options, clang: installedClang });
      return result.ok ? { ...result, code: { language: "c", module: result.code } } : result;
    }
    const result = compile(file, role, options.sourceLimits);
    return result.ok
      ? { ...result, code: { language: "typescript", module: result.code } }
      : result;
  };
  const seconds = CPU_SECONDS[language] + Math.floor(file.text.length / CHARACTERS_PER_SECOND);
  return withinCpuTime(seconds * 1000, work) ?? tooIntricate(seconds);
}

const MOST_CACHED_CHARACTERS = 2_000_000;
const cache = new Map<string, Compiled>();
let cachedCharacters = 0;

/** Every submission meets the same programs, so their code is kept. Kernels' never is. */
export async function compileProgram(
  file: SourceFile,
  role: Role,
  sourceLimits: SourceLimits,
  solution: Code | null,
): Promise<Compiled> {
  const { kind, isRecorded } = role;
  if (kind.c.isLibrary && solution?.language === "c")
    return compileFile(file, role, { sourceLimits, library: solution.module });
  const key = `${kind.name} ${isRecorded} ${sourceLimits.bytes} ${sourceLimits.nesting} ${file.name}\n${file.text}`;
  const cached = cache.get(key);
  if (cached) return cached;
  const compiled = await compileFile(file, role, { sourceLimits });
  if ((cachedCharacters += key.length) > MOST_CACHED_CHARACTERS) {
    cache.clear();
    cachedCharacters = key.length;
  }
  cache.set(key, compiled);
  return compiled;
}
