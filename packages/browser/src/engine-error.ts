/**
 * Thrown when the in-browser engine cannot complete a request, such as running or testing a file.
 * The message and the hint are shown to the student.
 */
export class EngineError extends Error {
  override name = "EngineError";
  readonly hint: string | null;

  constructor(message: string, hint: string | null = null) {
    super(message);
    this.hint = hint;
  }
}
