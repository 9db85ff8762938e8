/** Runs clang to compile C to LLVM's IR. */
import type { SourceLimits } from "#umix";
import { fromLatin1 } from "../bytes.ts";
import { STANDARD_HEADERS } from "../headers/standard.ts";
import { redeclarableIn, umixHeaders } from "../headers/umix.ts";
import type { Dialect } from "./error-hints.ts";
import { Rejection } from "../rejection.ts";
import type { SourceText } from "../source-text.ts";
import { explainErrors } from "./explain-errors.ts";
import { rewriteForGccLeniency, type ClangInput } from "./gcc-leniency.ts";
import type { Clang } from "./llvm.ts";
import { readMessages, type ClangMessage } from "./read-messages.ts";

export const COMMON_FLAGS = "-cc1 -triple wasm32 -disable-llvm-passes -disable-free -o -".split(
  " ",
);

const FLAGS = [
  "-emit-llvm -O0 -debug-info-kind=limited -dwarf-version=4",
  // Accept the C that gcc accepted in 2015. Much of what clang now rejects by default was only a
  // warning then.
  "-std=gnu99 -fgnu89-inline -fgnuc-version=4.2.1 -Wno-everything -fwrapv",
  // Turn on the warnings that analysis/clang-warnings.ts translates.
  "-Wparentheses -Wunused-value -Wempty-body -Wmisleading-indentation -Wunused-function",
  "-Wunreachable-code -Wunreachable-code-return",
  // Keep a student's call of memcpy as a call, so that it can be told apart from the compiler's own
  // copy of a struct.
  "-ffreestanding -fno-builtin -D__builtin_memcpy=memcpy -D__builtin_memmove=memmove",
  // Keep the statics that are never used, so that they count towards the kernel's size.
  "-fkeep-persistent-storage-variables",
  // Avoid 128-bit floats and fused multiply-add, which need routines that WebAssembly lacks.
  "-mlong-double-64 -ffp-contract=off",
  "-fno-caret-diagnostics -fno-diagnostics-use-presumed-location",
  "-fdiagnostics-show-note-include-stack -disable-pragma-debug-crash",
  "-I / -include prelude -x c -",
].flatMap((line) => line.split(" "));

/**
 * The maximum number of times that a file is compiled while gcc-leniency.ts rewrites it. One
 * rewrite is usually enough, unless clang stopped at its limit on errors.
 */
const MAX_COMPILE_ATTEMPTS = 4;
const DEFAULT_MAX_ERRORS = 10;

export function compileToIr(
  clang: Clang,
  source: SourceText,
  dialect: Dialect,
  limits: SourceLimits,
): { ir: string; warnings: ClangMessage[] } {
  const { nesting, errors: maxErrors = DEFAULT_MAX_ERRORS } = limits;
  // clang is asked for more errors than are reported, because the loop below removes some of them
  // by rewriting code that gcc accepted.
  const bounds = ["-fbracket-depth", `${nesting}`, "-ferror-limit", `${2 * maxErrors}`];
  const args = [...COMMON_FLAGS, ...bounds, ...FLAGS];
  let input: ClangInput = { source, prelude: "", redeclaredNames: [] };
  for (let attempt = 1; ; attempt++) {
    const headers = {
      ...STANDARD_HEADERS,
      ...umixHeaders(dialect.kind, dialect.edition, input.redeclaredNames),
    };
    const files = new Map([...Object.entries(headers), ["prelude", input.prelude]]);
    const { succeeded, output, messages } = clang.run(args, input.source.text, files);
    const { errors, warnings } = readMessages(messages, input.source);
    if (succeeded) return { ir: fromLatin1(output), warnings };
    if (errors.length === 0)
      throw new Error(`clang failed without reporting an error in the source file:\n${messages}`);
    const rewrittenInput =
      attempt < MAX_COMPILE_ATTEMPTS
        ? rewriteForGccLeniency(input, errors, redeclarableIn(dialect.kind))
        : null;
    if (rewrittenInput === null)
      throw new Rejection(explainErrors(errors.slice(0, maxErrors), input.source, dialect));
    input = rewrittenInput;
  }
}
