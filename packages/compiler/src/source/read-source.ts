import { DEFAULT_SOURCE_LIMITS, type Diagnostic, type SourceFile, type SourceLimits } from "#umix";
import { decodeText } from "./decode-text.ts";
import { recogniseBinaryFormat, recogniseNonSourceText } from "./foreign-formats.ts";
import { normaliseText } from "./normalise-text.ts";

export type SourceResult = { ok: true; file: SourceFile } | { ok: false; error: Diagnostic };

/**
 * Decodes a file into normalised text with the same lines and columns. Refuses a file that is too
 * large, empty, or not source code.
 */
export function readSource(
  name: string,
  bytes: Uint8Array,
  limits: Partial<SourceLimits> = {},
): SourceResult {
  const limit = limits.bytes ?? DEFAULT_SOURCE_LIMITS.bytes;
  const binaryFormat = recogniseBinaryFormat(bytes);
  if (binaryFormat !== null) return refuseFormat(binaryFormat);
  if (bytes.length > limit) {
    const size = limit % 1024 === 0 ? `${limit / 1024} KiB` : `${limit} bytes`;
    return refuse(
      "source-limit",
      `This file is larger than the limit of ${size}.`,
      "A kernel or a program needs only a page or two. Check that this is the right file.",
    );
  }
  const text = normaliseText(decodeText(bytes));
  const textFormat = recogniseNonSourceText(text);
  if (textFormat !== null) return refuseFormat(textFormat);
  if (text.trim() === "") {
    return refuse("not-source-text", "This file is empty.", "Have you saved it in your editor?");
  }
  return { ok: true, file: { name, text } };
}

function refuseFormat({ name, hint }: { name: string; hint: string }): SourceResult {
  return refuse("not-source-text", `This file is ${name}, not source code.`, hint);
}

function refuse(code: Diagnostic["code"], message: string, hint: string): SourceResult {
  return { ok: false, error: { code, message, hint, position: null, length: 0 } };
}
