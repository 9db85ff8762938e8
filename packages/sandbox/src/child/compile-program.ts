import type { FileRole, SourceFile, SourceLimits } from "#umix";
import type { Code } from "../guest/jobs.ts";
import type { Compiled, Host } from "./host.ts";

const MAX_CACHED_CHARACTERS = 2_000_000;
const cache = new Map<string, Compiled>();
let cachedCharacters = 0;

/**
 * Compiles a test's program. The result is cached, because every submission is tested with the same
 * programs. A program that is linked with a student's code is not cached here.
 */
export async function compileProgram(
  host: Host,
  file: SourceFile,
  role: FileRole,
  sourceLimits: SourceLimits,
  solution: Code | null,
): Promise<Compiled> {
  const { kind, isRecorded } = role;
  if (kind.c.isLibrary && solution?.language === "c")
    return host.compileFile(file, role, { sourceLimits, library: solution.module });
  const key = `${kind.name} ${isRecorded} ${sourceLimits.bytes} ${sourceLimits.nesting} ${file.name}\n${file.text}`;
  const cached = cache.get(key);
  if (cached) return cached;
  const compiled = await host.compileFile(file, role, { sourceLimits });
  cachedCharacters += key.length;
  if (cachedCharacters > MAX_CACHED_CHARACTERS) {
    cache.clear();
    cachedCharacters = key.length;
  }
  cache.set(key, compiled);
  return compiled;
}
