/** Turns clang's errors into our diagnostics. Each keeps clang's message, and gains a hint. */
import { shorten, type Diagnostic } from "#umix";
import type { SourceText } from "../source-text.ts";
import { hintFor, type Dialect } from "./error-hints.ts";
import type { ClangMessage } from "./read-messages.ts";

const MAX_MESSAGE_LENGTH = 300;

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
    const sourceFromError = position ? source.text.slice(source.offset(position)) : "";
    return {
      code: CODES.find(([pattern]) => pattern.test(message))?.[1] ?? "syntax-error",
      message: shorten(message, MAX_MESSAGE_LENGTH),
      hint: hintFor({ message, position, sourceFromError, source, ...dialect }),
      position,
      length: /^(?:[\w$]+|"[^"\r\n]*"|<[\w./]+>)/.exec(sourceFromError)?.[0].length ?? 1,
    };
  });
}
