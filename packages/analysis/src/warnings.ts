/** The wording of each warning. It states what the code does, which is true of right code too. */
import type { Diagnostic } from "#umix";

export type Place = Pick<Diagnostic, "position" | "length">;

const MOST_WARNINGS = 100;

function warning(
  code: Diagnostic["code"],
  place: Place,
  message: string,
  hint: string,
): Diagnostic {
  return { code, message, hint, position: place.position, length: place.length };
}

const IGNORED =
  "If it is needed, find what keeps it from running. If it is not, it can be deleted.";

export const WARNINGS = {
  assignmentAsCondition: (place: Place, equals: "==" | "===") =>
    warning(
      "assignment-as-condition",
      place,
      "This condition assigns with =, and compares nothing.",
      `To compare, write ${equals}.`,
    ),
  unusedComparison: (place: Place) =>
    warning(
      "statement-without-effect",
      place,
      "This statement only compares, so it changes nothing.",
      "To assign, write a single =.",
    ),
  uncalledFunction: (place: Place, name: string) =>
    warning(
      "statement-without-effect",
      place,
      `This statement names ${name}, but does not call it.`,
      `To call it, write ${name}(…), with its arguments if it has any.`,
    ),
  emptyBody: (place: Place, keyword: string) =>
    warning(
      "empty-body",
      place,
      `This ; is the whole body of the ${keyword}, so what follows does not depend on the condition.`,
      "Remove the semicolon.",
    ),
  misleadingIndentation: (place: Place) =>
    warning(
      "misleading-indentation",
      place,
      "This statement is laid out as part of the one before, but does not depend on its condition.",
      "Without braces, a condition governs one statement. Put { and } round all that it should.",
    ),
  noResultToUse: (place: Place, name: string, hint: string) =>
    warning(
      "no-result-to-use",
      place,
      `The result of ${name} is tested, but it has no result.`,
      hint,
    ),
  statementNeverReached: (place: Place, name: string) =>
    warning(
      "statement-never-reached",
      place,
      `This cannot run, because ${name} does not return.`,
      `If it is needed, it must be reached without passing that call of ${name}.`,
    ),
  readBeforeSet: (place: Place, name: string) =>
    warning(
      "read-before-set",
      place,
      `${name} is read here before it has been given a value.`,
      "Give it a first value where it is declared.",
    ),
  missingResult: (place: Place, name: string) =>
    warning(
      "missing-result",
      place,
      `${name} ends here without a result.`,
      "Return a value on this path.",
    ),
  /** `after` is the function that does not return, if that is the cause. */
  deadCode: (place: Place, after?: string) =>
    warning(
      "dead-code",
      place,
      after
        ? `This cannot run, because ${after} does not return.`
        : "This cannot run: no path leads to it.",
      IGNORED,
    ),
  switchedOff: (place: Place) =>
    warning(
      "dead-code",
      place,
      "This cannot run, because a condition before it never changes.",
      IGNORED,
    ),
  unusedFunction: (place: Place, name: string) =>
    warning("dead-code", place, `${name} cannot run, because no code that runs uses it.`, IGNORED),
  unusedImport: (place: Place) =>
    warning(
      "unused-import",
      place,
      "This module cannot be imported, but no code uses it, so the import is ignored.",
      "An editor may have added it. It costs nothing, and can be deleted.",
    ),
} satisfies Record<string, (...details: never[]) => Diagnostic>;

/** In source order, with one of a kind on a line, and no more than anyone would read. */
export function inSourceOrder(warnings: readonly Diagnostic[]): Diagnostic[] {
  const lineOf = ({ position }: Diagnostic): number => position?.line ?? Number.MAX_SAFE_INTEGER;
  const keyOf = (one: Diagnostic): string =>
    `${lineOf(one)} ${one.code === "dead-code" ? one.code : one.message}`;
  const distinct = new Map(warnings.toReversed().map((one) => [keyOf(one), one]));
  return [...distinct.values()]
    .reverse()
    .sort((a, b) => lineOf(a) - lineOf(b))
    .slice(0, MOST_WARNINGS);
}
