/**
 * Translates clang's warnings into our own. It drops those that clang gives for correct idioms or
 * for merely untidy layout.
 */
import { WARNINGS, isIndentedLikeBody } from "#analysis";
import { tokensOf, type Diagnostic, type Position } from "#umix";
import type { ClangMessage } from "../clang/read-messages.ts";
import type { IrModule } from "../ir/read.ts";
import { externalFunctionsFor } from "../routine-names.ts";
import type { SourceText } from "../source-text.ts";

interface WarningContext extends ClangMessage {
  position: Position;
  /** The source code from the warning's position on. */
  codeFromPosition: string;
  source: SourceText;
  module: IrModule;
}

const TRANSLATIONS: [RegExp, (context: WarningContext) => Diagnostic | null][] = [
  [/^using the result of an assignment as a condition/, assignmentAsCondition],
  [
    /^equality comparison result unused/,
    ({ position }) => WARNINGS.unusedComparison({ position, length: 2 }),
  ],
  [/^expression result unused/, uncalledFunction],
  [
    / has empty body/,
    ({ position, message }) =>
      WARNINGS.emptyBody({ position, length: 1 }, message.split(" ")[0] ?? ""),
  ],
  [/^misleading indentation/, misleadingIndentation],
  [/will never be executed/, deadCode],
  [/^unused function/, unusedFunction],
];

export function translateWarnings(
  warnings: readonly ClangMessage[],
  module: IrModule,
  source: SourceText,
): Diagnostic[] {
  return warnings.flatMap((warning) => {
    const { position, message } = warning;
    const translate = TRANSLATIONS.find(([pattern]) => pattern.test(message))?.[1];
    if (!position || !translate) return [];
    return (
      translate({
        ...warning,
        position,
        codeFromPosition: source.codeAt(position),
        source,
        module,
      }) ?? []
    );
  });
}

/**
 * Warns of an assignment that is used as a condition, if the assigned value is a constant, as in
 * `if (x = 0)`. In an `if`, it also warns if either side of the `=` has the name of any function's
 * parameter. Idioms such as `while (node = node->next)` and `if (flag = !flag)` get no warning.
 */
function assignmentAsCondition({
  position,
  codeFromPosition,
  source,
  module,
}: WarningContext): Diagnostic | null {
  const at = source.offset(position);
  const before = tokensOf(source.code.slice(Math.max(0, at - 80), at)).map(({ text }) => text);
  const [keyword, bracket, target = ""] = before.slice(-3);
  const isInIf = keyword === "if" && bracket === "(";
  const value = /^=\s*([\w$]+)\s*[)&|;]/.exec(codeFromPosition)?.[1] ?? "";
  const isParameter = (name: string): boolean =>
    [...module.functions.values()].some(({ variables }) => variables.has(`%${name}.addr`));
  const isConstant =
    /^([A-Z\d_]+|true|false)$/.test(value) || /^=\s*-\d+\s*\)/.test(codeFromPosition);
  const isLikelyMistake = isConstant || (isInIf && [target, value].some(isParameter));
  return isLikelyMistake ? WARNINGS.assignmentAsCondition({ position, length: 1 }, "==") : null;
}

function uncalledFunction({
  position,
  codeFromPosition,
  source,
  module,
}: WarningContext): Diagnostic | null {
  const name = /^([\w$]+)\s*;/.exec(codeFromPosition)?.[1] ?? "";
  const isFunction =
    module.functions.has(`@${name}`) || externalFunctionsFor(module.role).includes(name);
  return isFunction ? WARNINGS.uncalledFunction(source.rangeAt(position), name) : null;
}

function misleadingIndentation({
  position,
  notePosition,
  source,
  module,
}: WarningContext): Diagnostic | null {
  if (notePosition === null) return null;
  const head = source.offset(notePosition);
  const next = source.offset(position);
  const between = source.code.slice(head, next).trimEnd();
  const headEnd = between.startsWith("else")
    ? "else".length
    : offsetAfterClosingParenthesis(between);
  const body = head + between.length - between.slice(headEnd).trimStart().length;
  const isLikelyMistake = isIndentedLikeBody(
    source.code,
    { head, body, bodyEnd: head + between.length, next },
    module.role,
  );
  return isLikelyMistake ? WARNINGS.misleadingIndentation(source.rangeAt(position)) : null;
}

function offsetAfterClosingParenthesis(code: string): number {
  let depth = 0;
  for (const { 0: bracket, index } of code.matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth === 0) return index + 1;
  }
  return code.length;
}

/**
 * Warns of code that clang found unreachable and left out of the IR. There is no warning for a
 * plain `return`, or for calls that only print, return information or halt.
 */
function deadCode({
  position,
  codeFromPosition,
  source,
  module,
}: WarningContext): Diagnostic | null {
  const statement = codeFromPosition.split(";")[0] ?? "";
  const calls = [...statement.matchAll(/(?<![\w$])([\w$]+)\s*\(/g)]
    .map(([, name]) => name)
    .filter((name) => name !== "return");
  const hasEffect =
    calls.length > 0
      ? calls.some((name) => !module.role.traitsOf(name).isAllowedInDeadCode)
      : /=|\+\+|--/.test(statement);
  return hasEffect ? WARNINGS.deadCode(source.rangeAt(position)) : null;
}

function unusedFunction({ position, message, source }: WarningContext): Diagnostic {
  return WARNINGS.unusedFunction(source.rangeAt(position), /'(.*)'/.exec(message)?.[1] ?? "It");
}
