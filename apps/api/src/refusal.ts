import type { ErrorCode } from "#protocol";

/** The error that refuses a request. Its message is shown to the person who made the request. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly code: ErrorCode;
  /** Further lines that are shown with the message, such as the valid choices. */
  readonly details: string[];
  /** The fields of the request that were not valid. */
  readonly fields: string[] | undefined;
  readonly retryAfterSeconds: number | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    options: { details?: string[]; fields?: string[]; retryAfterSeconds?: number } = {},
  ) {
    super(message);
    this.code = code;
    this.details = options.details ?? [];
    this.fields = options.fields;
    this.retryAfterSeconds = options.retryAfterSeconds;
  }
}
