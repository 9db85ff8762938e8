/** A job could not be done. The message and the hint are for the student. */
export class EngineError extends Error {
  override name = "EngineError";
  readonly hint: string | null;

  constructor(message: string, hint: string | null = null) {
    super(message);
    this.hint = hint;
  }
}
