/**
 * Hints for the clang errors that students meet. Each says what to write instead, and the first
 * that matches is shown.
 */
import { nearestName } from "#analysis";
import type { Call, Kind, Position } from "#umix";
import type { SourceText } from "../source-text.ts";

/**
 * The kind of assignment and the edition (one year's version of its C interface) that decide which
 * headers a file is compiled with.
 */
export interface Dialect {
  kind: Kind;
  edition: string | null;
}

interface ErrorContext extends Dialect {
  message: string;
  position: Position | null;
  /** The source text from the error's position on. */
  sourceFromError: string;
  source: SourceText;
}

/** Hints that are chosen by looking at the source, whatever clang's message says. */
const HINTS_BY_SOURCE: [(context: ErrorContext) => boolean, string][] = [
  [
    ({ source }) => /^<{7} /m.test(source.code),
    "The file has merge conflict markers (<<<<<<<, =======, >>>>>>>). Keep one side, and delete them.",
  ],
  [
    ({ sourceFromError }) => /^[‘’“”]/.test(sourceFromError),
    `This is a curly quote, as word processors write them. Type " or ' in its place.`,
  ],
  [
    ({ source }) => /^[ \t]*(import\s*[{*]|export\s+(function|const)\b)/m.test(source.code),
    "This looks like TypeScript, but the file's name ends in .c. Rename it to end in .ts.",
  ],
  [
    ({ source, position }) => /[=!]=$/.test(textBeforeOnLine(source, position)),
    "C has no === or !==. Write == or !=.",
  ],
  [
    ({ sourceFromError }) => /^(and|or|not)\b/.test(sourceFromError),
    "Write && for and, || for or, and ! for not.",
  ],
  [
    ({ sourceFromError }) => /^else\b/.test(sourceFromError),
    "This else has no matching if. Remove any ; right after the if's condition, and put { and } around the statements between the if and the else.",
  ],
];

/**
 * Hints that are chosen by clang's message. In a hint, `$1` stands for the pattern's first group.
 */
const HINTS_BY_MESSAGE: [RegExp, string | ((context: ErrorContext, name: string) => string)][] = [
  [
    /file not found/,
    "Delete this line. Your file is compiled on its own, and can include only Umix's headers and the common standard C headers.",
  ],
  [
    /(?:identifier|name) '(?:bool|true|false)'/,
    "Add #include <stdbool.h> at the top, or use an int.",
  ],
  [
    /(?:identifier|name) '(?:NULL|stderr|stdout|FILE|size_t)'/,
    "Add #include <stdio.h> at the top.",
  ],
  [/(?:identifier|name) 'u?int\d+_t'/, "Add #include <stdint.h> at the top, or use an int."],
  [
    /(?:identifier|name) '(?:let|var|boolean|number)'/,
    "A declaration in C starts with the type, as in int flag = 0;",
  ],
  [/; did you mean '([^']+)'\?/, "Write $1 in its place."],
  [/^use of undeclared identifier '(.+)'/, hintForUndeclaredName],
  [
    /^use of undeclared label '(.+)'/,
    "Put $1: before the statement to jump to, in the same function.",
  ],
  [
    /^unknown type name '(.+)'/,
    "Use a type such as int, or define $1 above this line with typedef.",
  ],
  [/^must use '(\w+)' tag to refer to type '(.+)'/, "Write $1 $2."],
  [/not a compile-time constant/, hintForStaticInitialiser],
  [
    /^function definition is not allowed here/,
    "Look for a missing } above. A function cannot be defined inside another.",
  ],
  [/^expected ';'/, "Add a ; at the end of the statement."],
  [/^expected '([)\]}])'/, "Add the $1 that closes a bracket opened before this."],
  [/^expected '\(' after '(\w+)'/, "Put the condition in parentheses: $1 (…)."],
  [
    /^extraneous (?:closing brace \()?'(.)'/,
    "Delete this $1, or add the bracket that it should close.",
  ],
  [
    /^expected (?:identifier or '\('|function body)/,
    "This code is outside any function. Look above for an extra }, a missing {, or a ; between a function's parameters and its body.",
  ],
  [
    /^expected (?:expression|statement)/,
    "A value or a statement is missing here. Write it, or delete the operator or comma just before this place.",
  ],
  [/^unterminated \/\* comment/, "End the comment with */."],
  [
    /^unterminated conditional directive/,
    "Add an #endif where this conditional section should end.",
  ],
  [
    /^too (?:few|many) arguments to function call, (?:expected (\d+)|single argument)/,
    hintForArgumentCount,
  ],
  [/take the address with &/, "Put & before this variable, to pass its address."],
  [/dereference with \*/, "Put * before this pointer, to use the value that it points to."],
  [/^member reference type .* is a pointer/, "Write -> in place of the dot."],
  [/^member reference type .* is not a pointer/, "Write a dot in place of ->."],
  [/^no member named '(.+?)'/, "Check the spelling of $1, or add it to the struct."],
  [
    /^redefinition of '(.+?)'/,
    "$1 is declared twice. Delete one, or rename it. To give it a new value, leave out the type.",
  ],
  [
    /^conflicting types for '(.+)'/,
    "Give $1 the same return type and parameters wherever it is declared, and declare it above its first use.",
  ],
  [
    /^static declaration of '(.+?)' follows/,
    "Remove static from $1, or declare it static above its first use.",
  ],
  [
    /^variable length array/,
    "Give the array a constant size, such as MAXPROCS + 1, or one from a #define.",
  ],
  [/^array type .* is not assignable/, "Assign to one element at a time, as in table[i] = value;"],
  [
    /^expression is not assignable/,
    "The left side of = must be a variable. To compare two values, write ==.",
  ],
  [/^cannot assign to variable '(.+?)' with const/, "Remove const from the declaration of $1."],
  [
    /^subscripted value is not an array/,
    "Remove the [ ], or declare this variable as an array, as in int table[MAXPROCS + 1];",
  ],
  [
    /^called object type/,
    "This is a variable, not a function. Remove the parentheses, or rename the variable.",
  ],
  [
    /^'(?:break|continue)' statement not in/,
    "break works only inside a loop or a switch, and continue only inside a loop. Check the braces. To leave the function, write return.",
  ],
  [
    /incompatible type|^invalid operands/,
    "The two types must agree. Check the declarations, and look for a missing &, * or [ ].",
  ],
];

export function hintFor(context: ErrorContext): string | null {
  const sourceHintEntry = HINTS_BY_SOURCE.find(([applies]) => applies(context));
  const known = sourceHintEntry?.[1] ?? hintOfKind(context);
  if (known !== undefined) return known;
  for (const [pattern, hint] of HINTS_BY_MESSAGE) {
    const match = pattern.exec(context.message);
    if (match === null) continue;
    return typeof hint === "string"
      ? match[0].replace(pattern, hint)
      : hint(context, match[1] ?? "");
  }
  return null;
}

/** Returns a hint that is specific to the kind of assignment, if one applies. */
function hintOfKind({ kind, edition, message, source }: ErrorContext): string | undefined {
  const own = kind.c.hints?.find(
    (one) => one.message.test(message) && (one.edition ?? edition) === edition,
  );
  if (own) return own.hint;
  const isResultUsed = ({ name, noResultHint }: Call): boolean =>
    noResultHint !== undefined && new RegExp(`[=(!]\\s*${name}`).test(source.code);
  const voidCall = message.includes("'void'") ? kind.kernel.calls.find(isResultUsed) : undefined;
  if (voidCall) return `${voidCall.name} does not return a value. ${voidCall.noResultHint}`;
  const name = /(?:identifier|name) '(\w+)'/.exec(message)?.[1] ?? "";
  if (Object.hasOwn(kind.kernel.constants, name)) return 'Add #include "sys.h" at the top.';
  return Object.hasOwn(kind.program.constants, name)
    ? 'Add #include "umix.h" at the top.'
    : undefined;
}

function textBeforeOnLine(source: SourceText, position: Position | null): string {
  if (position === null) return "";
  return source.code.slice(source.offset({ ...position, column: 1 }), source.offset(position));
}

function hintForUndeclaredName({ source }: ErrorContext, name: string): string {
  const similar = nearestName(
    name,
    new Set(["MAXPROCS", ...(source.code.match(/[A-Za-z_]\w*/g) ?? [])]),
  );
  return similar
    ? `Did you mean ${similar}? If not, declare it before it is used, as in int ${name};`
    : `Check its spelling, or declare it before it is used, as in int ${name};`;
}

function hintForStaticInitialiser({ source, position, sourceFromError }: ErrorContext): string {
  const before = textBeforeOnLine(source, position).slice(-80);
  const name = /(?<![\w$])([\w$]+)\s*=\s*$/.exec(before)?.[1];
  const value = /^[^;,\r\n]{1,60}(?=;)/.exec(sourceFromError)?.[0];
  const example = name && value ? `: ${name} = ${value};` : ".";
  return `A static or global variable can be initialised only with a constant. Declare it without an initial value, and assign to it inside a function${example}`;
}

function hintForArgumentCount(_: ErrorContext, expected: string): string {
  return expected === "" || expected === "1"
    ? "Call this function with one argument."
    : `Call this function with ${expected} arguments.`;
}
