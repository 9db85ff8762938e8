import type { Diagnostic, Position } from "#umix";

/** The file's own fault. Anything else that the compiler throws is ours. */
export class Rejection extends Error {
  readonly errors: Diagnostic[];

  constructor(errors: Diagnostic[]) {
    super(errors[0]?.message);
    this.errors = errors;
  }
}

export function unsupported(what: string, position: Position | null): Rejection {
  const message = `Umix cannot run ${what}.`;
  const hint = "Write this in plain C.";
  return new Rejection([{ code: "unsupported-syntax", message, hint, position, length: 1 }]);
}

export function pastLimit(message: string): Rejection {
  const hint = "Look for a macro that multiplies itself, a huge initialiser, or very deep nesting.";
  return new Rejection([{ code: "source-limit", message, hint, position: null, length: 0 }]);
}
