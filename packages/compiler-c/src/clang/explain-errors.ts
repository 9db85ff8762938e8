/** Turns clang's errors into our diagnostics. Each keeps clang's message, and gains a hint. */
import { shorten, type Diagnostic } from "#umix";
import type { SourceText } from "../source-text.ts";
import { hintFor, type Dialect } from "./error-hints.ts";
import type { ClangMessage } from "./read-messages.ts";

const LONGEST_MESSAGE = 300;

const CODES: [RegExp, Diagnostic["code"]][] = [
  [/file not found/, "bad-import"],
  [/^(use of undeclared|unknown type name)/, "undeclared-name"],
  [/nesting level exceeded/, "source-limit"],
];

export function explainErrors(
  errors: ClangMessage[],
  source: SourceText,
  dialect: Dialect,
): Diagnostic[] {
  return errors.map(({ message, position }) => {
    const rest = position ? source.text.slice(source.offset(position)) : "";
    return {
      code: CODES.find(([pattern]) => pattern.test(message))?.[1] ?? "syntax-error",
      message: shorten(message, LONGEST_MESSAGE),
      hint: hintFor({ message, position, rest, source, ...dialect }),
      position,
      length: /^(?:[\w$]+|"[^"\r\n]*"|<[\w./]+>)/.exec(rest)?.[0].length ?? 1,
    };
  });
}
