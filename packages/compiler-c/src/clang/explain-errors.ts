/** clang's errors as our diagnostics: its own words, and a hint where the cause is a known one. */
import { shorten, type Diagnostic } from "#umix";
import type { CEdition } from "../module.ts";
import type { SourceText } from "../source-text.ts";
import type { ClangError } from "./read-errors.ts";

const MOST_ERRORS = 10;
const LONGEST_MESSAGE = 300;

const CODES: [RegExp, Diagnostic["code"]][] = [
  [/file not found/, "bad-import"],
  [/^(use of undeclared|unknown type name)/, "undeclared-name"],
  [/nesting level exceeded/, "source-limit"],
];

interface Situation {
  message: string;
  /** The source from the error's place on. */
  rest: string;
  source: SourceText;
  edition: CEdition;
}

const HINTS: [(situation: Situation) => boolean, string][] = [
  [
    ({ source }) => /^<{7} /m.test(source.code),
    "The file has merge conflict markers (<<<<<<<, =======, >>>>>>>). Keep one side, and delete them.",
  ],
  [
    ({ rest }) => /^[‘’“”]/.test(rest),
    `This is a curly quote, as word processors write them. Type " or ' in its place.`,
  ],
  [
    ({ source }) => /^[ \t]*(import\s*[{*]|export\s+(function|const)\b)/m.test(source.code),
    "This looks like TypeScript, but the file's name ends in .c. Rename it to end in .ts.",
  ],
  [
    ({ message }) => message.includes("file not found"),
    "A file is compiled alone. It can include only Umix's headers and the usual ones of C.",
  ],
  [
    ({ message, edition }) => message.includes("'CONTEXT'") && edition === "handout",
    "CONTEXT belongs to the later edition. In this one, SaveContext and RestoreContext take a pid.",
  ],
  [({ message }) => /'(CONTEXT|MAXPROCS)'/.test(message), 'Add #include "sys.h" at the top.'],
  [
    ({ message }) => /(identifier|name) '(bool|true|false)'/.test(message),
    "Add #include <stdbool.h> at the top, or use an int.",
  ],
  [
    ({ message, source }) => message.includes("'void'") && /[=(!]\s*SaveContext/.test(source.code),
    "SaveContext gives no result, either time. Tell its two returns apart in another way.",
  ],
  [
    ({ message }) => message === "function definition is not allowed here",
    "Look for a missing } above. A function cannot be defined inside another.",
  ],
];

export function explainErrors(
  errors: ClangError[],
  source: SourceText,
  edition: CEdition,
): Diagnostic[] {
  return errors.slice(0, MOST_ERRORS).map(({ message, position }) => {
    const rest = position ? source.text.slice(source.offset(position)) : "";
    return {
      code: CODES.find(([pattern]) => pattern.test(message))?.[1] ?? "syntax-error",
      message: shorten(message, LONGEST_MESSAGE),
      hint: HINTS.find(([applies]) => applies({ message, rest, source, edition }))?.[1] ?? null,
      position,
      length: /^(?:[\w$]+|"[^"\r\n]*"|<[\w./]+>)/.exec(rest)?.[0].length ?? 1,
    };
  });
}
