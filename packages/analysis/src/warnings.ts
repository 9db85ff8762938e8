/**
 * The text of each warning. A warning only states what the code does and never calls it wrong,
 * because correct code can trigger it too.
 */
import type { Diagnostic } from "#umix";

export type SourceRange = Pick<Diagnostic, "position" | "length">;

const MAX_WARNINGS = 100;

function warning(
  code: Diagnostic["code"],
  place: SourceRange,
  message: string,
  hint: string,
): Diagnostic {
  return { code, message, hint, position: place.position, length: place.length };
}

const DEAD_CODE_HINT =
  "If you need this code, find what keeps it from running. If you do not, you can delete it.";

export const WARNINGS = {
  assignmentAsCondition: (place: SourceRange, equals: "==" | "===") =>
    warning(
      "assignment-as-condition",
      place,
      "This condition assigns with =, and compares nothing.",
      `To compare, write ${equals}.`,
    ),
  unusedComparison: (place: SourceRange) =>
    warning(
      "statement-without-effect",
      place,
      "This statement only compares, so it changes nothing.",
      "To assign, write a single =.",
    ),
  uncalledFunction: (place: SourceRange, name: string) =>
    warning(
      "statement-without-effect",
      place,
      `This statement names ${name}, but does not call it.`,
      `To call it, write ${name}(…), with its arguments if it has any.`,
    ),
  emptyBody: (place: SourceRange, keyword: string) =>
    warning(
      "empty-body",
      place,
      `This semicolon is the whole body of the ${keyword} statement, so the code after it does not depend on the condition.`,
      "Remove the semicolon.",
    ),
  misleadingIndentation: (place: SourceRange) =>
    warning(
      "misleading-indentation",
      place,
      "This statement looks like part of the if or loop before it, but does not depend on that condition.",
      "Without braces, an if or a loop controls only one statement. Put { and } around all the statements that it should control.",
    ),
  noResultToUse: (place: SourceRange, name: string, hint: string) =>
    warning(
      "no-result-to-use",
      place,
      `This code tests the result of ${name}, but ${name} does not return a value.`,
      hint,
    ),
  statementNeverReached: (place: SourceRange, name: string, isReturn: boolean) => ({
    ...warning(
      "statement-never-reached",
      place,
      `This ${isReturn ? "return statement" : "statement"} cannot run, because the call of ${name} before it never returns.`,
      `If you need this statement, move it before the call of ${name}, or into a branch that does not make that call.`,
    ),
    isReturn,
  }),
  readBeforeSet: (place: SourceRange, name: string) =>
    warning(
      "read-before-set",
      place,
      `${name} is read here before it has been given a value.`,
      "Give the variable an initial value where it is declared.",
    ),
  missingResult: (place: SourceRange, name: string) =>
    warning(
      "missing-result",
      place,
      `${name} ends here without returning a value.`,
      "Return a value on this path.",
    ),
  /**
   * `after` names the function that does not return, if a call of it is why the code cannot run.
   */
  deadCode: (place: SourceRange, after?: string) =>
    warning(
      "dead-code",
      place,
      after
        ? `This cannot run, because the call of ${after} before it never returns.`
        : "This cannot run: no path leads to it.",
      DEAD_CODE_HINT,
    ),
  disabledByConstant: (place: SourceRange) =>
    warning(
      "dead-code",
      place,
      "This cannot run, because a condition before it is always true or always false.",
      DEAD_CODE_HINT,
    ),
  unusedFunction: (place: SourceRange, name: string) =>
    warning(
      "dead-code",
      place,
      `${name} cannot run, because no code that runs uses it.`,
      DEAD_CODE_HINT,
    ),
  unusedImport: (place: SourceRange) =>
    warning(
      "unused-import",
      place,
      "This module cannot be imported, but no code uses it, so the import is ignored.",
      "Your editor may have added this import. You lose no points for it, and you can delete it.",
    ),
} satisfies Record<string, (...details: never[]) => Diagnostic>;

/**
 * Sorts warnings by line, drops repeats of the same warning on one line, and keeps at most
 * MAX_WARNINGS.
 */
export function sortAndLimitWarnings(warnings: readonly Diagnostic[]): Diagnostic[] {
  const lineOf = ({ position }: Diagnostic): number => position?.line ?? Number.MAX_SAFE_INTEGER;
  const keyOf = (one: Diagnostic): string =>
    `${lineOf(one)} ${one.code === "dead-code" ? one.code : one.message}`;
  const distinct = new Map(warnings.toReversed().map((one) => [keyOf(one), one]));
  return [...distinct.values()]
    .reverse()
    .sort((a, b) => lineOf(a) - lineOf(b))
    .slice(0, MAX_WARNINGS);
}
