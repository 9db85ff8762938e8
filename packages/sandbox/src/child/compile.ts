/**
 * Chooses the compiler for a file's language. The caller must limit the time that compiling takes.
 */
import { compile } from "#compiler";
import type { Clang } from "#compiler-c";
import { languageOf, type FileRole, type SourceFile } from "#umix";
import type { Compiled, CompileOptions } from "./host.ts";

/** Loads the compiler for the file's language, and returns a function that compiles the file. */
export async function prepareToCompile(
  file: SourceFile,
  role: FileRole,
  options: CompileOptions,
  loadClang: () => Promise<Clang>,
): Promise<() => Compiled> {
  if (languageOf(file.name) === "c") {
    const [{ compileC }, clang] = await Promise.all([import("#compiler-c"), loadClang()]);
    return () => {
      const result = compileC(file, role, { ...options, clang });
      return result.ok ? { ...result, code: { language: "c", module: result.code } } : result;
    };
  }
  return () => {
    const result = compile(file, role, options.sourceLimits);
    return result.ok
      ? { ...result, code: { language: "typescript", module: result.code } }
      : result;
  };
}
