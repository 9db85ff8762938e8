import type { Diagnostic, Position } from "#umix";

/**
 * This is thrown when the student's file is at fault. Anything else that the compiler throws is a
 * fault of ours.
 */
export class Rejection extends Error {
  readonly errors: Diagnostic[];

  constructor(errors: Diagnostic[]) {
    super(errors[0]?.message);
    this.errors = errors;
  }
}

export function unsupportedFeatureError(what: string, position: Position | null): Rejection {
  const message = `Umix cannot run ${what}.`;
  const hint = "Rewrite this in standard C, without compiler extensions.";
  return new Rejection([{ code: "unsupported-syntax", message, hint, position, length: 1 }]);
}

/** Returns the error for a file that is too large or too deeply nested to compile. */
export function sourceLimitError(message: string): Rejection {
  const hint =
    "Look for macros that expand to a great deal of code, a huge initialiser, or very deep nesting.";
  return new Rejection([{ code: "source-limit", message, hint, position: null, length: 0 }]);
}
