/**
 * Converts between text and bytes. It does not use Node's Buffer, so it also works in a browser.
 */

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * Text is decoded in chunks of this size, because engines limit the number of arguments in a call.
 */
const DECODE_CHUNK_SIZE = 8192;

export function toUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

/**
 * Decodes each byte as one character. TextDecoder cannot do that, because its "latin1" is really
 * Windows-1252.
 */
export function fromLatin1(bytes: Uint8Array): string {
  // Nearly all of clang's output is ASCII, for which the faster UTF-8 decoder gives the same
  // result.
  const ascii = fromUtf8(bytes);
  if (ascii.length === bytes.length && !ascii.includes("\ufffd")) return ascii;
  let text = "";
  for (let at = 0; at < bytes.length; at += DECODE_CHUNK_SIZE) {
    text += String.fromCharCode(...bytes.subarray(at, at + DECODE_CHUNK_SIZE));
  }
  return text;
}

/** Encodes each character as one byte. It is the inverse of `fromLatin1`. */
export function toLatin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
