import { compileKernel, compileProgram } from "#compiler";
import { languageOf } from "#umix";
import type { Diagnostic, KernelFacts, SourceFile, SourceLimits } from "#umix";
import type { Code } from "../guest/jobs.ts";
import type { Opening } from "../requests.ts";
import { withinCpuTime } from "./cpu-time.ts";

type Rejected = { ok: false; errors: Diagnostic[] };
type Compiled<Extra = unknown> = ({ ok: true; code: Code } & Extra) | Rejected;

/** The parser backtracks, and a few lines of nested `<` or `(` can keep it busy for ever. */
const PARSE_MILLISECONDS = 3000;

const TOO_INTRICATE: Rejected = {
  ok: false,
  errors: [
    {
      code: "source-limit",
      message: `Compiling reached the CPU time limit of ${PARSE_MILLISECONDS / 1000} s.`,
      hint: "Split deeply nested expressions into several statements.",
      position: null,
      length: 0,
    },
  ],
};

export async function compileAnyKernel(
  file: SourceFile,
  { edition, sourceLimits }: Opening,
): Promise<Compiled<{ facts: KernelFacts }>> {
  if (languageOf(file.name) === "c") {
    const { compileCKernel } = await import("#compiler-c");
    const result = await compileCKernel(file, { edition, sourceLimits });
    return result.ok ? { ...result, code: { language: "c", module: result.code } } : result;
  }
  const result = inTime(() => compileKernel(file, sourceLimits));
  return result.ok ? { ...result, code: { language: "typescript", module: result.code } } : result;
}

const MOST_CACHED_CHARACTERS = 2_000_000;
const cache = new Map<string, Compiled>();
let cachedCharacters = 0;

/** Every submission meets the same programs, so their code is kept. Kernels' never is. */
export async function compileAnyProgram(file: SourceFile, limits: SourceLimits): Promise<Compiled> {
  const key = `${limits.bytes} ${limits.nesting} ${file.name}\n${file.text}`;
  const cached = cache.get(key);
  if (cached) return cached;
  const compiled = await compileFreshProgram(file, limits);
  if ((cachedCharacters += key.length) > MOST_CACHED_CHARACTERS) {
    cache.clear();
    cachedCharacters = key.length;
  }
  cache.set(key, compiled);
  return compiled;
}

async function compileFreshProgram(
  file: SourceFile,
  sourceLimits: SourceLimits,
): Promise<Compiled> {
  if (languageOf(file.name) === "c") {
    const { compileCProgram } = await import("#compiler-c");
    const result = await compileCProgram(file, { sourceLimits });
    return result.ok ? { ok: true, code: { language: "c", module: result.code } } : result;
  }
  const result = inTime(() => compileProgram(file, sourceLimits));
  return result.ok ? { ok: true, code: { language: "typescript", module: result.code } } : result;
}

function inTime<Result>(compile: () => Result): Result | Rejected {
  return withinCpuTime(PARSE_MILLISECONDS, compile) ?? TOO_INTRICATE;
}
