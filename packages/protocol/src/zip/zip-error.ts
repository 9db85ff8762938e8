/**
 * Thrown when a zip archive cannot be read. The message calls the archive "it", so the caller
 * should put a sentence with the archive's name before it.
 */
export class ZipError extends Error {
  override readonly name = "ZipError";
  readonly reason: "too-large" | "encrypted" | "unsupported" | "damaged";

  constructor(reason: ZipError["reason"], message: string) {
    super(message);
    this.reason = reason;
  }
}

export function damagedArchiveError(detail: string): ZipError {
  return new ZipError("damaged", `It is damaged: ${detail}. Download or make it again.`);
}
